// Bytes as hex digits, and back.

const PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** With spaces between. */
export function hexDigits(bytes: Uint8Array): string {
  let text = '';
  for (let index = 0; index < bytes.length; index++)
    text += index === 0 ? PAIRS[bytes[index]] : ` ${PAIRS[bytes[index]]}`;
  return text;
}

function digitValue(code: number): number {
  return code <= 0x39 ? code - 0x30 : (code | 0x20) - 0x57;
}

/** For an even number of hex digits, and nothing else. */
export function bytesOfDigits(digits: string): Uint8Array {
  const bytes = new Uint8Array(digits.length / 2);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = digitValue(digits.charCodeAt(index * 2)) * 16 + digitValue(digits.charCodeAt(index * 2 + 1));
  return bytes;
}
