import { contentHash } from "./content-hash.ts";
import { tagAt } from "./formats/recording.ts";

/** Keeps encoded sounds between builds. The host may lose or damage any entry. */
export interface SoundCache {
  /** `key` is lower-case hex, so it is safe as a file name. */
  get(key: string): Uint8Array | undefined;
  /** Never throws: a cache that cannot be written is only slower. */
  put(key: string, bytes: Uint8Array): void;
}

/** Raise it with any change that gives other words for the same file and options. */
const ENCODER_VERSION = 2;
const HASH_LENGTH = 32;
const HEADER_BYTES = HASH_LENGTH + 4;

/** A stream, and what else was learnt in making it, as plain JSON. */
export interface Encoded<Facts> {
  readonly words: Uint16Array;
  readonly facts: Facts;
}

/** What `make` gives, from the cache if it is there and whole. `inputs` must determine it. */
export function cached<Facts>(
  cache: SoundCache | undefined,
  inputs: readonly unknown[],
  make: () => Encoded<Facts>,
): Encoded<Facts> {
  if (!cache) return make();
  const key = contentHash(JSON.stringify([ENCODER_VERSION, ...inputs]));
  const entry = cache.get(key);
  if (entry && tagAt(entry, 0, HASH_LENGTH) === seal(key, entry)) return unpack(entry);
  const made = make();
  cache.put(key, pack(key, made));
  return made;
}

/** Covers the key too, so that an entry under the wrong name counts as damaged. */
function seal(key: string, entry: Uint8Array): string {
  return contentHash(key + contentHash(entry.subarray(HASH_LENGTH)));
}

// An entry is its seal, the length of the facts, the facts, then the words.
function pack<Facts>(key: string, { words, facts }: Encoded<Facts>): Uint8Array {
  const text = new TextEncoder().encode(JSON.stringify(facts));
  const start = HEADER_BYTES + text.length;
  const entry = new Uint8Array(start + 2 * words.length);
  const view = new DataView(entry.buffer);
  view.setUint32(HASH_LENGTH, text.length, true);
  entry.set(text, HEADER_BYTES);
  for (let at = 0; at < words.length; at++) view.setUint16(start + 2 * at, words[at], true);
  entry.set(new TextEncoder().encode(seal(key, entry)));
  return entry;
}

function unpack<Facts>(entry: Uint8Array): Encoded<Facts> {
  const view = new DataView(entry.buffer, entry.byteOffset, entry.length);
  const start = HEADER_BYTES + view.getUint32(HASH_LENGTH, true);
  const words = new Uint16Array((entry.length - start) / 2);
  for (let at = 0; at < words.length; at++) words[at] = view.getUint16(start + 2 * at, true);
  const text = new TextDecoder().decode(entry.subarray(HEADER_BYTES, start));
  return { words, facts: JSON.parse(text) as Facts };
}
