// Lays the open file out for each target, and gathers what the page shows.
//
// To read a file again costs less than to draw, reorder and compare all its records. So the cards in view are made
// first and by themselves, and the others only when the page asks for them.

import type { Answer, Card, Question } from '../protocol';
import { cardsOf, type Decoding, listedNames, type Reports } from './cards';
import { withComparisons } from './comparisons';
import { fieldMarks } from './field-marks';
import { problemsOf } from './problems';
import { Reading } from './reading';
import { bytesIn, MAX_DECODED_RECORDS } from './values';

const FIRST_SCREEN = 6;

export function answer(question: Question, sendPreview: (cards: Card[]) => void): Answer {
  const { targets, filter, inView } = question;
  const reading = new Reading(question);
  const { bytes, problems: hexProblems } = bytesIn(question.hex);
  // Which records are decoded is known only once all are listed.
  const preview = inView?.length && bytes === undefined ? previewOf(inView, reading) : undefined;
  if (preview !== undefined) sendPreview(preview);

  const outcomes = reading.showOnAll(() => ({}));
  const reports = outcomes.map(({ report }) => report);
  const names = [...new Set(reports.flatMap((report) => report?.records.map(({ name }) => name) ?? []))];
  const matches = names.filter((name) => name.toLowerCase().includes(filter.trim().toLowerCase()));
  const listed = listedNames(matches, reports);
  const decoding = bytes && { bytes, names: listed.slice(0, MAX_DECODED_RECORDS) };
  const drawn =
    preview?.filter(({ name }) => listed.includes(name)) ??
    draw(inView === undefined ? listed : namesNear(inView, listed), reports, reading, decoding);
  const cards = withComparisons(drawn, reports, reading);
  const errors = outcomes.flatMap(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === 'error');
  return {
    language: reading.language,
    cards: listed.map((name) => cards.find((card) => card.name === name) ?? { name, picture: undefined, edits: [] }),
    recordCount: names.length,
    matchCount: matches.length,
    failed: errors.flatMap(({ types = [] }) => types),
    fields: fieldMarks(reports, reading.file),
    problems: [...hexProblems, ...problemsOf(outcomes, targets), ...reading.includes.assumptions],
  };
}

/** Undefined unless every target still has them all. */
function previewOf(type: readonly string[], reading: Reading): Card[] | undefined {
  const reports = reading.showOnAll(() => ({ type, reorder: true })).map(({ report }) => report);
  return reports.includes(undefined) ? undefined : cardsOf(type, reports, reading);
}

/** A record that is being renamed is not in view under its new name, but those around it are. */
function namesNear(inView: readonly string[], names: readonly string[]): string[] {
  const indices = inView.map((name) => names.indexOf(name)).filter((index) => index >= 0);
  if (indices.length === 0) return names.slice(0, FIRST_SCREEN);
  return names.slice(Math.max(0, Math.min(...indices) - 1), Math.max(...indices) + 2);
}

/** `whole` tells which target has which. */
function draw(names: readonly string[], whole: Reports, reading: Reading, decoding: Decoding | undefined): Card[] {
  if (names.length === 0) return [];
  const wanted = new Set(names);
  const outcomes = reading.showOnAll((target) => {
    const type = whole[target]?.records.map(({ name }) => name).filter((name) => wanted.has(name)) ?? [];
    return { type, reorder: type.length > 0 };
  });
  return cardsOf(
    names,
    outcomes.map(({ report }) => report),
    reading,
    decoding,
  );
}
