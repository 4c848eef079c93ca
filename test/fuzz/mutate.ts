import { seededBits } from "../../runtime/random.ts";

/** A few changes of the kinds that damage and typing make. The same seed gives the same changes. */
export function mutate(original: Uint8Array, words: readonly string[], seed: number): Uint8Array {
  let draws = 0;
  const below = (limit: number) => seededBits(seed, draws++) % Math.max(1, limit);
  let bytes = Buffer.from(original);
  for (let changes = 1 + below(4); changes > 0; changes--) {
    const [at, from] = [below(bytes.length), below(bytes.length)];
    const splice = (removed: number, added: Uint8Array) =>
      Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    const word = Buffer.from(words[below(words.length)]);
    bytes = [
      () => splice(1, Uint8Array.of(below(256))),
      () => splice(1, Uint8Array.of(bytes[at] ^ (1 << below(8)))),
      () => splice(1 + below(20), new Uint8Array()),
      () => splice(0, bytes.subarray(from, from + below(80))),
      () => splice(below(4), word),
      () => splice(word.length, word),
      () => (below(4) === 0 ? bytes.subarray(0, at) : splice(0, word)),
    ][below(7)]();
  }
  return bytes;
}
