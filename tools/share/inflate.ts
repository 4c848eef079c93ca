// What is common to links and zips, which come from strangers. No Node API.
import { Inflate } from "fflate";

/** Why a link or a zip is refused, in the user's language. */
export class ShareError extends Error {}

/** Deflate can grow a thousandfold, so the size is looked at after each small piece. */
const PIECE_BYTES = 4096;

/** Undefined if the data is damaged, or comes to more than `most` bytes. */
export function inflateAtMost(deflated: Uint8Array, most: number): Uint8Array | undefined {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  try {
    for (let at = 0; at < deflated.length && size <= most; at += PIECE_BYTES)
      inflater.push(deflated.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= deflated.length);
  } catch {
    return undefined;
  }
  if (size > most) return undefined;
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The object that the bytes hold as JSON, or an empty one. */
export function jsonObjectIn(bytes: Uint8Array | undefined): Record<string, unknown> {
  try {
    return Object(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return {};
  }
}
