const MAX_LENGTH = 300;

/** A name of a megabyte would take the browser seconds to lay out. */
export function shortened(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
}
