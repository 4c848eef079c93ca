// The .rom file; docs/file-formats.md has the layout.
import { crc32 } from "./checksum.ts";
import { defaultMaskOptions, formatMaskOptions, setMaskOption } from "./mask-options.ts";
import { findPart, PROGRAM_START, RESERVED_START, WORD_MASK } from "./parts.ts";
import { type Rom, romSegments, type Segment, UNPROGRAMMED_WORD, WORD_KIND } from "./rom.ts";

const ROM_FORMAT_VERSION = 1;

const MAGIC = "NY6ROM";
const VERSION_AT = 6;
const HEADER_LENGTH_AT = 8;
const HEADER_AT = 12;
const CHECKSUM_BYTES = 4;

/** Why a file is refused. `message` reads on from the file's name. */
export class RomFileError extends Error {
  constructor(
    message: string,
    readonly help: string = "Build it again from its source.",
  ) {
    super(message);
  }
}

export function isRomFile(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
}

export function writeRom(rom: Rom): Uint8Array {
  const segments = romSegments(rom);
  const header = new TextEncoder().encode(
    JSON.stringify({
      part: rom.part.name,
      options: formatMaskOptions(rom.options),
      flash: rom.flash && { name: rom.flash.name, checksum: rom.flash.checksum },
      segments: segments.map(({ address, words, kind }) => [address, words, kind]),
    }),
  );
  const wordCount = segments.reduce((sum, segment) => sum + segment.words, 0);
  const bytes = new Uint8Array(HEADER_AT + header.length + 2 * wordCount + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setUint16(VERSION_AT, ROM_FORMAT_VERSION, true);
  view.setUint32(HEADER_LENGTH_AT, header.length, true);
  bytes.set(header, HEADER_AT);
  let at = HEADER_AT + header.length;
  for (const { address, words } of segments)
    for (let i = 0; i < words; i++, at += 2) view.setUint16(at, rom.words[address + i], true);
  view.setUint32(at, crc32(bytes.subarray(0, at)), true);
  return bytes;
}

/** The checksum that ends the ROM's file, by which debug information names its ROM. */
export function romChecksum(rom: Rom): number {
  const bytes = writeRom(rom);
  return new DataView(bytes.buffer).getUint32(bytes.length - CHECKSUM_BYTES, true);
}

/** Throws a RomFileError for a file that is damaged, newer or no ROM at all. */
export function readRom(bytes: Uint8Array): Rom {
  const view = checkedView(bytes);
  const end = bytes.length - CHECKSUM_BYTES;
  let at = HEADER_AT + view.getUint32(HEADER_LENGTH_AT, true);
  const { segments, ...settings } = readHeader(bytes.subarray(HEADER_AT, at));
  if (at + 2 * segments.reduce((sum, segment) => sum + segment.words, 0) !== end)
    throw damaged("its length does not match its list of segments");
  const last = segments.at(-1);
  const words = new Uint16Array(last ? last.address + last.words : 0).fill(UNPROGRAMMED_WORD);
  const kinds = new Uint8Array(words.length);
  for (const { address, words: count, kind } of segments) {
    kinds.fill(kind, address, address + count);
    for (let i = address; i < address + count; i++, at += 2) {
      words[i] = view.getUint16(at, true);
      if (words[i] > WORD_MASK) throw damaged("a word has more than 10 bits");
    }
  }
  return { ...settings, words, kinds };
}

const damaged = (why: string): RomFileError => new RomFileError(`is damaged: ${why}`);

function checkedView(bytes: Uint8Array): DataView {
  if (bytes.length === 0) throw new RomFileError("is empty");
  if (!isRomFile(bytes))
    throw new RomFileError(
      "is not a ROM made by ny6",
      "Give a .rom file that `ny6 build` wrote. The vendor's .bin files are a closed format.",
    );
  const end = bytes.length - CHECKSUM_BYTES;
  if (end < HEADER_AT) throw damaged("it is cut short");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint16(VERSION_AT, true);
  if (version > ROM_FORMAT_VERSION)
    throw new RomFileError(
      `is in ROM format ${version}, which is newer than this ny6 reads (${ROM_FORMAT_VERSION})`,
      "Update ny6, or build the ROM again from its source.",
    );
  if (version === 0 || view.getUint32(end, true) !== crc32(bytes.subarray(0, end)))
    throw damaged("its checksum does not match, so it was cut short or changed");
  return view;
}

function readHeader(bytes: Uint8Array): Omit<Rom, "words" | "kinds"> & { segments: Segment[] } {
  let header: Record<string, unknown>;
  try {
    header = { ...JSON.parse(new TextDecoder().decode(bytes)) };
  } catch {
    throw damaged("its header cannot be read");
  }
  const part = typeof header.part === "string" ? findPart(header.part) : undefined;
  if (!part) throw new RomFileError(`is for an unknown part, ${JSON.stringify(header.part)}`);
  if (!Array.isArray(header.options) || !Array.isArray(header.segments))
    throw damaged("its header is incomplete");

  const options = defaultMaskOptions();
  for (const setting of header.options) {
    const problem = setMaskOption(options, JSON.stringify(setting).replaceAll('"', ""));
    if (problem) throw damaged(problem);
  }

  let free = 0;
  const segments = header.segments.map((entry: unknown): Segment => {
    const [address, words, kind] =
      Array.isArray(entry) && entry.every(Number.isInteger) ? entry : [];
    const limit =
      kind === WORD_KIND.code ? part.codeWords : kind === WORD_KIND.data ? part.romWords : 0;
    const isReserved = address < PROGRAM_START && address + words > RESERVED_START;
    if (!(address >= free && words > 0 && address + words <= limit) || isReserved)
      throw damaged("a segment is out of place");
    free = address + words;
    return { address, words, kind };
  });

  if (header.flash === undefined) return { part, options, segments };
  const { name, checksum }: Record<string, unknown> = { ...header.flash };
  if (typeof name !== "string" || typeof checksum !== "number")
    throw damaged("its flash image has no name or checksum");
  return { part, options, segments, flash: { name, checksum } };
}
