// Quantities and places as every front end shows them.
import { CLOCK_HZ } from "../../chip/parts.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import { fileNameOf } from "../host/paths.ts";

const HOURS_IN_YEAR = 365 * 24;
/** A battery runs down by itself in about this time. */
const SHELF_YEARS = 10;

export const digits = (value: number, count: number): string =>
  value.toString(16).toUpperCase().padStart(count, "0");

export const place = ({ file, line }: Location): string => `${fileNameOf(file)}:${line}`;

/** "12.345 s", or "1:02:03.456" from a minute on. */
export function clockText(cycle: number, decimals: number): string {
  const scale = 10 ** decimals;
  const ticks = Math.floor(cycle / (CLOCK_HZ / scale));
  const minutes = Math.floor(ticks / (60 * scale));
  const seconds = ((ticks % (60 * scale)) / scale).toFixed(decimals);
  if (minutes === 0) return `${seconds} s`;
  const twoDigits = [String(minutes % 60).padStart(2, "0"), seconds.padStart(decimals + 3, "0")];
  return [Math.floor(minutes / 60), ...twoDigits].join(":");
}

const rounded = (value: number): number => Number(value.toPrecision(3));

export const currentText = (microamps: number): string =>
  microamps >= 1000 ? `${rounded(microamps / 1000)} mA` : `${rounded(microamps)} uA`;

export function lifeText(hours: number): string {
  if (!(hours <= SHELF_YEARS * HOURS_IN_YEAR)) return `over ${SHELF_YEARS} years`;
  if (hours > 2 * HOURS_IN_YEAR) return `${(hours / HOURS_IN_YEAR).toFixed(1)} years`;
  return hours > 48 ? `${Math.round(hours / 24)} days` : `${Math.round(hours)} hours`;
}
