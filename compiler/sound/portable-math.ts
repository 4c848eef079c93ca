// Engines may round Math.sin, Math.exp and Math.pow differently, and one last bit can change a
// ROM. These use only the operations that IEEE 754 fixes exactly.

/** The sine of an angle given in whole turns. */
export function sinTurns(turns: number): number {
  const centred = turns - Math.round(turns);
  const folded = Math.abs(centred) > 0.25 ? Math.sign(centred) * 0.5 - centred : centred;
  const angle = folded * 2 * Math.PI;
  let sum = 1;
  for (let order = 17; order > 1; order -= 2)
    sum = 1 - (sum * angle * angle) / (order * (order - 1));
  return sum * angle;
}

/** 2 to the power `exponent`. */
export function exp2(exponent: number): number {
  if (exponent < -1000) return 0;
  const whole = Math.round(exponent);
  const rest = (exponent - whole) * Math.LN2;
  let result = 1;
  for (let order = 13; order > 0; order--) result = 1 + (result * rest) / order;
  for (let left = Math.abs(whole); left > 0; left--) result *= whole > 0 ? 2 : 0.5;
  return result;
}

/** The base-2 logarithm of a positive, finite number. */
export function log2(value: number): number {
  let [whole, mantissa] = [0, value];
  for (; mantissa > Math.SQRT2; whole++) mantissa /= 2;
  for (; mantissa < Math.SQRT1_2 && mantissa > 0; whole--) mantissa *= 2;
  const ratio = (mantissa - 1) / (mantissa + 1);
  let sum = 0;
  for (let order = 19; order > 0; order -= 2) sum = 1 / order + sum * ratio * ratio;
  return whole + (2 * ratio * sum) / Math.LN2;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}
