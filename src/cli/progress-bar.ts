// A progress bar on standard error, if that is a terminal.

import { isTerminal, writeErr } from './terminal';

const CELLS = 30;
const REDRAW_MILLISECONDS = 80;
const CLEAR_LINE = '\r\x1b[K';

export class ProgressBar {
  private readonly enabled = isTerminal(2);
  private drawnAt = 0;

  show(done: number, all: number): void {
    if (!this.enabled || Date.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    const filled = Math.floor((CELLS * done) / all);
    writeErr(`${CLEAR_LINE}[${'#'.repeat(filled).padEnd(CELLS, '-')}] ${done}/${all}`);
    this.drawnAt = Date.now();
  }

  hide(): void {
    if (this.drawnAt !== 0) writeErr(CLEAR_LINE);
    this.drawnAt = 0;
  }
}
