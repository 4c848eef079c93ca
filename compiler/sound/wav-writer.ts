const HEADER_BYTES = 44;

/** A 16-bit mono WAV file. */
export function writeWav(samples: Int16Array, rate: number): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + 2 * samples.length);
  const view = new DataView(bytes.buffer);
  const text = new TextEncoder();
  bytes.set(text.encode("RIFF"), 0);
  view.setUint32(4, bytes.length - 8, true);
  bytes.set(text.encode("WAVEfmt "), 8);
  view.setUint32(16, 16, true); // size of the format chunk
  view.setUint16(20, 1, true); // integer samples
  view.setUint16(22, 1, true); // channels
  view.setUint32(24, rate, true);
  view.setUint32(28, 2 * rate, true); // bytes a second
  view.setUint16(32, 2, true); // bytes a sample
  view.setUint16(34, 16, true); // bits a sample
  bytes.set(text.encode("data"), 36);
  view.setUint32(40, 2 * samples.length, true);
  for (let index = 0; index < samples.length; index++)
    view.setInt16(HEADER_BYTES + 2 * index, samples[index], true);
  return bytes;
}
