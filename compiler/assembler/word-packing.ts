// The operand of DWHEX: three hex digits for each word.

const DIGITS = new TextEncoder().encode("0123456789ABCDEF");

export function packWords(words: Uint16Array): string {
  const bytes = new Uint8Array(3 * words.length);
  for (let index = 0, at = 0; index < words.length; index++) {
    bytes[at++] = DIGITS[words[index] >> 8];
    bytes[at++] = DIGITS[(words[index] >> 4) & 15];
    bytes[at++] = DIGITS[words[index] & 15];
  }
  return new TextDecoder().decode(bytes);
}

/** Undefined unless `text` is a whole number of 10-bit words. */
export function unpackWords(text: string): Uint16Array | undefined {
  if (text.length % 3 !== 0 || /[^\da-f]/i.test(text)) return undefined;
  const digit = (at: number): number => (text.charCodeAt(at) & 15) + (text.charCodeAt(at) >> 6) * 9;
  const words = new Uint16Array(text.length / 3);
  for (let index = 0, at = 0; index < words.length; index++, at += 3) {
    if (digit(at) > 3) return undefined;
    words[index] = (digit(at) << 8) | (digit(at + 1) << 4) | digit(at + 2);
  }
  return words;
}
