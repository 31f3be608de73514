// What `npm run test:quick` leaves out. It takes every other test, in any file.

import { SLOW } from './slow';

export const isQuick = process.env.LAYOUT_WASM_TESTS === 'quick';

/** The only programs that it starts: none of them compiles, installs or browses. */
const SMALL_TOOLS = /^(?:sh|bash|git|ls|head|script|xxd|hexdump|od|readelf|objcopy|srec_cat)$/;

export function isSmallTool(name) {
  return SMALL_TOOLS.test(name);
}

/** The entries of slow.js that stand for none of these results, each named `title: name`. */
export function staleEntries(results, isWholeRun) {
  const hasResult = (start) => results.some(({ name }) => name?.startsWith(start));
  return Object.entries(SLOW)
    .filter(([title]) => isWholeRun || hasResult(`${title}: `))
    .flatMap(([title, starts]) => starts.map((start) => `${title}: ${start}`))
    .filter((entry) => !hasResult(entry));
}

/** Why a quick run leaves this test out, if it does. */
export function reasonToLeaveOut(title, name, needs) {
  if (needs.some(({ isHeavy }) => isHeavy)) return 'heavy';
  return SLOW[title]?.some((start) => name.startsWith(start)) ? 'slow' : undefined;
}
