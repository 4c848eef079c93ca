// The one place where bytes become text, for source, assembly and scenario files alike.
import type { Diagnostics } from "./diagnostics.ts";
import type { FileSystem } from "./files.ts";
import { sentence } from "./plain-text.ts";
import { SourceFile, type Span } from "./source.ts";

export const MAX_TEXT_BYTES = 16 * 1024 * 1024;

/** How much of a file is looked at to tell UTF-16 and binary data from text. */
const SAMPLE_BYTES = 4096;

/**
 * Decodes a file however it was saved. Lines end in "\n", the last one too, and no-break spaces
 * become plain ones. Reports at `namedAt` and returns undefined if it is too large or not text.
 */
export function decodeText(
  path: string,
  bytes: Uint8Array,
  diagnostics: Diagnostics,
  namedAt?: Span,
): SourceFile | undefined {
  if (bytes.length > MAX_TEXT_BYTES) {
    const message = `${path} is larger than ${MAX_TEXT_BYTES / 1024 / 1024} MB, the limit for a text file.`;
    diagnostics.error("unreadable-file", namedAt, message, "Split it into smaller files.");
    return undefined;
  }
  const text = decode(bytes);
  if (looksBinary(text)) {
    const help = "Check the file's name, or save it as plain text (UTF-8).";
    diagnostics.error("unreadable-file", namedAt, `${path} is not a text file.`, help);
    return undefined;
  }
  return new SourceFile(path, normalise(text));
}

/** Reads and decodes the file at a resolved path, or reports why it cannot. */
export function readText(
  path: string,
  files: FileSystem,
  diagnostics: Diagnostics,
  namedAt?: Span,
): SourceFile | undefined {
  let bytes: Uint8Array;
  try {
    bytes = files.read(path);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    diagnostics.error("unreadable-file", namedAt, sentence(`Cannot read ${path}: ${cause}`));
    return undefined;
  }
  return decodeText(path, bytes, diagnostics, namedAt);
}

function decode(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (hasMark) return new TextDecoder().decode(bytes);
  return tryDecode("utf-8", bytes) ?? decodeLegacy(bytes);
}

function tryDecode(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at & 1] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 32) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/**
 * GBK, Big5 or Windows-1252. A wrong guess must not swallow the ASCII character after an accented
 * letter, so the two-byte encodings have to fit the whole file and look like Chinese.
 */
function decodeLegacy(bytes: Uint8Array): string {
  const { pairs, lowTrails, loneLetters } = countPairs(bytes);
  if (loneLetters * 2 <= pairs) {
    // Common GBK characters have both bytes from 0xA1 up; two Big5 ones in five end lower.
    const encodings = lowTrails * 8 > pairs ? ["big5", "gb18030"] : ["gb18030", "big5"];
    for (const encoding of encodings) {
      const text = tryDecode(encoding, bytes);
      if (text !== undefined) return text;
    }
  }
  // Byte by byte, because some versions of Node decode Windows-1252 as Latin-1.
  const characters = Array.from(bytes, (byte) =>
    byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_EXTRAS[byte - 0x80] : String.fromCharCode(byte),
  );
  return characters.join("");
}

const WINDOWS_1252_EXTRAS = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/** Reads the bytes as two-byte characters. A lone letter is one high byte between ASCII ones. */
function countPairs(bytes: Uint8Array): { pairs: number; lowTrails: number; loneLetters: number } {
  const counts = { pairs: 0, lowTrails: 0, loneLetters: 0 };
  let previousEnd = -1;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    counts.pairs++;
    if (!(bytes[at + 1] >= 0x80)) {
      counts.lowTrails++;
      if (at !== previousEnd && !(bytes[at + 2] >= 0x80)) counts.loneLetters++;
    }
    previousEnd = ++at + 1;
  }
  return counts;
}

function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES);
  let controls = 0;
  for (let at = 0; at < sample.length; at++) {
    const code = sample.charCodeAt(at);
    if (code < 9 || (code > 13 && code < 26)) controls++;
  }
  return controls > 2 && controls > sample.length / 50;
}

function normalise(text: string): string {
  // DOS editors end a file with Ctrl-Z.
  const whole = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  const plain = whole
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u2007\u202f]/g, " ")
    .replaceAll("\ufeff", "");
  return plain.endsWith("\n") ? plain : `${plain}\n`;
}
