// NAME.debug.json: the debug information, with a checksum so that damage is noticed.
import { crc32OfText } from "../../chip/checksum.ts";
import { DEBUG_INFO_VERSION, type DebugInfo } from "../../chip/debug-info.ts";

export const DEBUG_FILE_EXTENSION = ".debug.json";
export const DEBUG_FILE_START = '{"format":"ny6-debug"';

const checksumOf = (info: unknown): number => crc32OfText(JSON.stringify(info));

export function writeDebugFile(info: DebugInfo): string {
  return `${DEBUG_FILE_START},"checksum":${checksumOf(info)},"info":${JSON.stringify(info)}}\n`;
}

/** The information, or why it cannot be used with the ROM of this checksum. */
export function readDebugFile(bytes: Uint8Array, romChecksum: number): DebugInfo | string {
  let info: DebugInfo;
  try {
    const file = JSON.parse(new TextDecoder().decode(bytes));
    info = file.info;
    if (info.version > DEBUG_INFO_VERSION) return "is from a newer version of ny6";
    if (file.checksum !== checksumOf(info)) return "is damaged";
  } catch {
    return "is damaged";
  }
  return info.romChecksum === romChecksum
    ? info
    : "is stale: it describes another build of the ROM";
}
