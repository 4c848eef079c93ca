// Times, voltages and numbers as people type them.
import { CLOCK_HZ, CYCLES_PER_MS, SUPPLY_VOLTS } from "../../chip/parts.ts";
import { InputError, quote } from "./input.ts";

const HOUR = 3600 * CLOCK_HZ;
/** A year and a day. Cycles stay exact far beyond it. */
export const LONGEST_TIME = 366 * 24 * HOUR;

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^([uμ]s|[uμ]secs?|microseconds?)$/, CLOCK_HZ / 1e6],
  [/^(ms|msecs?|milliseconds?)$/, CYCLES_PER_MS],
  [/^(s|secs?|seconds?)$/, CLOCK_HZ],
  [/^(mins?|minutes?)$/, 60 * CLOCK_HZ],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, 24 * HOUR],
];
const TIME_HELP = "Write a number and a unit (us, ms, s, min or h), as in 100ms or 1.5s.";

/** Also turns full-width digits and signs, and no-break spaces, into the plain ones. */
export const plain = (text: string): string => text.normalize("NFKC").trim();

/** Reads "1.5s", "100 ms" or "1min 30s" as cycles. */
export function parseTime(text: string): number {
  const written = plain(text).toLowerCase().replaceAll("_", "");
  const refuse = (why: string) => new InputError(`${quote(text)} ${why}.`, TIME_HELP);
  if (/^0+(\.0*)?$/.test(written)) return 0;
  if (/^[\d.]+$/.test(written)) throw refuse("has no unit");
  if (/\d,\d/.test(written)) throw refuse("has a comma, which could mean a fraction or thousands");
  if (written.startsWith("-")) throw refuse("is negative");
  let cycles = 0;
  const term = /(\d+(?:\.\d*)?|\.\d+)\s*(\p{L}+)\s*/uy;
  do {
    const [, amount, unit] = term.exec(written) ?? [];
    if (unit === "m") throw refuse("could mean milliseconds (ms) or minutes (min)");
    const scale = unit && UNITS.find(([names]) => names.test(unit))?.[1];
    if (!scale) throw refuse("is not a time");
    cycles += Number(amount) * scale;
  } while (term.lastIndex < written.length);
  if (cycles > LONGEST_TIME) throw refuse("is longer than the limit of 366 days");
  return Math.round(cycles);
}

/** The shortest text that `parseTime` reads back as exactly these cycles. */
export function formatTime(cycles: number): string {
  if (cycles > 0 && cycles % (CLOCK_HZ / 10) === 0 && cycles >= CLOCK_HZ)
    return `${cycles / CLOCK_HZ}s`;
  return `${Number((cycles / CYCLES_PER_MS).toFixed(4))}ms`;
}

/** Reads "2.4", "2.4 V" or "900mV". */
export function parseVolts(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d*)?|\.\d+)\s*(m?v)?$/.exec(plain(text).toLowerCase()) ?? [];
  const volts = Number(amount) / (unit === "mv" ? 1000 : 1);
  if (volts <= SUPPLY_VOLTS.most) return Number(volts.toFixed(6));
  throw new InputError(
    `${quote(text)} is ${amount ? "more than the chip can take" : "not a voltage"}.`,
    `Give 0 to ${SUPPLY_VOLTS.most} volts, as in 2.4.`,
  );
}

/** Reads "12", "0xC" or "0b1100"; NaN for anything else. */
export function parseWhole(text: string): number {
  const written = plain(text);
  return /^(\d+|0x[\da-f]+|0b[01]+)$/i.test(written) ? Number(written) : NaN;
}
