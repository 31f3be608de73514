// A string in the data can be as long as its record, and escaping it whole would take many times that.

const PIECE_LENGTH = 1 << 14;

/** No character is cut in two, and an empty text has one piece. */
export function forEachPiece(text: string, use: (piece: string) => void): void {
  let start = 0;
  do {
    let end = start + PIECE_LENGTH;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    use(text.slice(start, end));
    start = end;
  } while (start < text.length);
}
