// A last line by which ny6 knows its own assembly text, and notices that someone has edited it.
import { crc32OfText } from "../../chip/checksum.ts";
import { hex } from "../../chip/hex.ts";

function stampFor(text: string): string {
  const checksum = hex(crc32OfText(text), 8);
  return `; Written by ny6, which will not overwrite this file once it is edited (${checksum}).\n`;
}

export const stamped = (text: string): string => text + stampFor(text);

/** Line ends do not count, as Git may change them. */
export function isStamped(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
  const lastLine = text.lastIndexOf("\n", text.length - 2) + 1;
  return text.slice(lastLine) === stampFor(text.slice(0, lastLine));
}
