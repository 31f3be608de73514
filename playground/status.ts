// What the page says of its own work: the line above the cards, and passing notices.

import { byId, counted } from './dom';
import type { Answer } from './protocol';

const NOTICE_MILLISECONDS = 8000;

function summaryOf({ language, cards, recordCount, matchCount, problems }: Answer): string {
  const errorCount = problems.filter(({ severity }) => severity === 'error').length;
  const records =
    cards.length < matchCount
      ? `The first ${cards.length} of ${counted(matchCount, 'record')}; filter to see the others`
      : matchCount < recordCount
        ? `${matchCount} of ${counted(recordCount, 'record')}`
        : recordCount === 0
          ? errorCount === 0
            ? 'No struct or union'
            : 'Nothing is laid out'
          : counted(recordCount, 'record');
  const errors = errorCount === 0 ? [] : [counted(errorCount, 'error')];
  return [records, language === 'layout' ? 'layout language' : language.toUpperCase(), ...errors].join(' · ');
}

function showStatus(phase: 'done' | 'slow' | 'stopped', text: string): void {
  document.body.dataset.phase = phase;
  const status = byId('status');
  // A screen reader would say the same text again.
  if (status.textContent !== text) status.textContent = text;
  byId('stop').hidden = phase !== 'slow';
  byId('again').hidden = phase !== 'stopped';
}

export const status = {
  done: (answer: Answer): void => showStatus('done', summaryOf(answer)),
  slow: (): void => showStatus('slow', 'Working…'),
  stopped: (reason: string): void => showStatus('stopped', reason),
};

let noticeTimer: number | undefined;

export function showNotice(text: string): void {
  const notice = byId('notice');
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.replaceChildren(), NOTICE_MILLISECONDS);
}
