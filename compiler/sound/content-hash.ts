const MULTIPLIERS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f];

function mix(lane: number, input: number, multiplier: number): number {
  const product = Math.imul(lane ^ input, multiplier);
  return product ^ (product >>> 15);
}

/** 128 bits as hex. It tells contents apart at memory speed, and is no defence against forgery. */
export function contentHash(content: Uint8Array | string): string {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const [first, second, third, fourth] = MULTIPLIERS;
  let [a, b, c, d] = [bytes.length, 1, 2, 3];
  const absorb = (view: DataView, end: number) => {
    let [w, x, y, z] = [a, b, c, d];
    for (let at = 0; at < end; at += 16) {
      w = (mix(w, view.getInt32(at, true), first) + z) | 0;
      x = (mix(x, view.getInt32(at + 4, true), second) + w) | 0;
      y = (mix(y, view.getInt32(at + 8, true), third) + x) | 0;
      z = (mix(z, view.getInt32(at + 12, true), fourth) + y) | 0;
    }
    [a, b, c, d] = [w, x, y, z];
  };
  const whole = bytes.length - (bytes.length % 16);
  absorb(new DataView(bytes.buffer, bytes.byteOffset, whole), whole);
  // The zeros after the last bytes stir them through every lane.
  const rest = new Uint8Array(64);
  rest.set(bytes.subarray(whole));
  absorb(new DataView(rest.buffer), rest.length);
  return [a, b, c, d].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
}
