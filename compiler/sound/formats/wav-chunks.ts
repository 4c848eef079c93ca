import { tagAt } from "./recording.ts";

export interface Chunk {
  readonly id: string;
  /** As much of it as the file holds. */
  readonly body: Uint8Array;
  /** The header promised more than that. */
  readonly isCutShort: boolean;
}

/** Reads the fields of a chunk in the file's byte order. Past the chunk's end they are 0. */
export class Fields {
  private readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    private readonly isLittleEndian: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  u16(at: number): number {
    return at + 2 <= this.view.byteLength ? this.view.getUint16(at, this.isLittleEndian) : 0;
  }

  i16(at: number): number {
    return (this.u16(at) << 16) >> 16;
  }

  u32(at: number): number {
    return at + 4 <= this.view.byteLength ? this.view.getUint32(at, this.isLittleEndian) : 0;
  }
}

const HEADER_BYTES = 8;
const MAX_CHUNKS = 10_000;
/** RF64 puts this where a length belongs, and the real one in its `ds64` chunk. */
const SEE_DS64 = 0xffff_ffff;

/** The chunks in `bytes`. It believes a length only as far as the bytes bear it out. */
export function readChunks(bytes: Uint8Array, isLittleEndian: boolean): Chunk[] {
  const fields = new Fields(bytes, isLittleEndian);
  const hasTagAt = (at: number) => /^[A-Za-z_][ -~]{3}$/.test(tagAt(bytes, at));
  const hasChunkAt = (at: number) =>
    hasTagAt(at) && at + HEADER_BYTES + fields.u32(at + 4) <= bytes.length;
  const chunks: Chunk[] = [];
  let longDataSize = SEE_DS64;
  let at = 0;
  while (at + HEADER_BYTES <= bytes.length && chunks.length < MAX_CHUNKS) {
    const id = tagAt(bytes, at);
    const start = at + HEADER_BYTES;
    let size = fields.u32(at + 4);
    if (id === "ds64")
      longDataSize = fields.u32(start + 8) + fields.u32(start + 12) * 0x1_0000_0000;
    if (id === "data" && size === SEE_DS64) size = longDataSize;
    // A recorder that never finished its header leaves a length of 0.
    if (id === "data" && size === 0 && !hasChunkAt(start)) size = bytes.length - start;
    const end = start + size;
    chunks.push({ id, body: bytes.subarray(start, end), isCutShort: end > bytes.length });
    // Some writers leave out the byte that pads an odd length.
    at = size % 2 === 1 && !(hasChunkAt(end) && !hasChunkAt(end + 1)) ? end + 1 : end;
  }
  return chunks;
}

/** Finds a chunk by its name alone, for a file in which a wrong length has broken the chain. */
export function searchChunk(
  bytes: Uint8Array,
  isLittleEndian: boolean,
  id: string,
): Chunk | undefined {
  const first = id.charCodeAt(0);
  for (let at = bytes.indexOf(first); at >= 0; at = bytes.indexOf(first, at + 1))
    if (bytes[at + 1] === id.charCodeAt(1) && tagAt(bytes, at) === id)
      return readChunks(bytes.subarray(at), isLittleEndian)[0];
  return undefined;
}
