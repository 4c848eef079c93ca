// Zip files, in memory. The directory is read here, because fflate's own reader checks neither
// checksums nor the sizes that a file claims, and does not know the names of a Chinese Windows.
import { zipSync } from "fflate";
import { crc32 } from "../../chip/checksum.ts";
import { pathKey } from "../host/paths.ts";
import { t } from "../texts/texts.ts";
import { bytesOf, type Files, MAX_PROJECT_BYTES, MAX_PROJECT_MB } from "../web/project.ts";
import { inflateAtMost, ShareError } from "./inflate.ts";

export const MOST_FILES = 1000;
const LONGEST_PATH = 260;

const END_SIGNATURE = 0x06054b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ENTRY_SIGNATURE = 0x02014b50;
const [END_BYTES, ZIP64_LOCATOR_BYTES, ENTRY_BYTES, HEADER_BYTES] = [22, 20, 46, 30];
const [STORED, DEFLATED] = [0, 8];
const [ZIP64_FIELD, IN_ZIP64_FIELD] = [1, 0xffffffff];
/** The same files then always give the same zip. */
const FIXED_DATE = new Date(2000, 0, 1);

interface Entry {
  readonly path: string;
  readonly isReadable: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

export function writeZip(files: Files): Uint8Array {
  const entries = Object.entries(files).map(([path, contents]) => [path, bytesOf(contents)]);
  return zipSync(Object.fromEntries(entries), { mtime: FIXED_DATE });
}

/** Whether the path stays inside the folder that it is taken from, on every system. */
export function isInsidePath(path: string): boolean {
  const isOdd = (part: string): boolean => /^\.{0,2}$|^__proto__$|[:\\\p{Cc}]/u.test(part);
  return path.length <= LONGEST_PATH && !path.split("/").some(isOdd);
}

export function checkPath(path: string): void {
  if (!isInsidePath(path))
    throw new ShareError(t("share.outside", { path: path.slice(0, LONGEST_PATH) }));
}

/** The files that `isWanted` picks; the others are not unpacked. Throws a ShareError. */
export function readZip(
  zip: Uint8Array,
  isWanted: (path: string) => boolean,
): Map<string, Uint8Array> {
  const tooLarge = new ShareError(t("share.tooLarge", { megabytes: MAX_PROJECT_MB }));
  if (zip.length > MAX_PROJECT_BYTES) throw tooLarge;
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  try {
    const entries = entriesOf(zip, view).filter(({ path }) => !path.endsWith("/"));
    for (const { path } of entries) if (/^\/|^\w:|(^|\/)\.\.\//.test(path)) checkPath(path);
    const wanted = entries.filter(({ path }) => isWanted(path));
    if (wanted.length > MOST_FILES) throw new ShareError(t("share.tooMany", { count: MOST_FILES }));
    // Entries may share their packed bytes, so those count too.
    const total = wanted.reduce((sum, { size, packedSize }) => sum + Math.max(size, packedSize), 0);
    if (total > MAX_PROJECT_BYTES) throw tooLarge;
    const seen = new Set<string>();
    for (const { path } of wanted) {
      checkPath(path);
      if (seen.has(pathKey(path))) throw new ShareError(t("share.twice", { path }));
      seen.add(pathKey(path));
    }
    return new Map(wanted.map((entry) => [entry.path, unpack(zip, view, entry)]));
  } catch (error) {
    // A DataView throws this where an offset lies outside the file.
    throw error instanceof RangeError ? new ShareError(t("share.notZip")) : error;
  }
}

function entriesOf(zip: Uint8Array, view: DataView): Entry[] {
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let end = zip.length - END_BYTES;
  while (u32(end) !== END_SIGNATURE) end--;
  const locator = end - ZIP64_LOCATOR_BYTES;
  const isZip64 = locator >= 0 && u32(locator) === ZIP64_LOCATOR_SIGNATURE;

  const entries: Entry[] = [];
  let at = isZip64 ? u64(u64(locator + 8) + 48) : u32(end + 16);
  while (u32(at) === ENTRY_SIGNATURE) {
    const nameEnd = at + ENTRY_BYTES + u16(at + 28);
    const fieldsEnd = nameEnd + u16(at + 30);
    let field = nameEnd;
    while (field < fieldsEnd && u16(field) !== ZIP64_FIELD) field += 4 + u16(field + 2);
    let wide = field - 4;
    const [size, packedSize, offset] = [24, 20, 42].map((place) =>
      u32(at + place) === IN_ZIP64_FIELD ? u64((wide += 8)) : u32(at + place),
    );
    const [isEncrypted, method] = [u16(at + 8) & 1, u16(at + 10)];
    entries.push({
      path: decodeName(zip.subarray(at + ENTRY_BYTES, nameEnd)),
      isReadable: !isEncrypted && (method === STORED || method === DEFLATED),
      method,
      checksum: u32(at + 16),
      size,
      packedSize,
      offset,
    });
    at = fieldsEnd + u16(at + 32);
  }
  return entries;
}

/** Windows writes names in its own code page, and some of its tools write backslashes. */
function decodeName(bytes: Uint8Array): string {
  let name: string;
  try {
    name = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    name = new TextDecoder("gb18030").decode(bytes);
  }
  return name
    .normalize("NFC")
    .replaceAll("\\", "/")
    .replace(/^\.\/(?=.)/, "");
}

function unpack(zip: Uint8Array, view: DataView, entry: Entry): Uint8Array {
  const { path, offset, size } = entry;
  if (!entry.isReadable) throw new ShareError(t("share.method", { path }));
  const start =
    offset + HEADER_BYTES + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
  const packed = zip.subarray(start, start + entry.packedSize);
  const bytes = entry.method === STORED ? new Uint8Array(packed) : inflateAtMost(packed, size);
  if (bytes?.length === size && crc32(bytes) === entry.checksum) return bytes;
  throw new ShareError(t("share.damaged", { path }));
}
