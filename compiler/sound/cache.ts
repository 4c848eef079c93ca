/** Keeps encoded sounds between builds. The host may lose or damage any entry. */
export interface SoundCache {
  /** `key` is lower-case hex, so it is safe as a file name. */
  get(key: string): Uint8Array | undefined;
  /** Never throws: a cache that cannot be written is only slower. */
  put(key: string, bytes: Uint8Array): void;
}
