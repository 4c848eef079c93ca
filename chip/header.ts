import type { Evidence } from "./grade.ts";
import { hex } from "./hex.ts";
import { FIELDS, MEMORY_REGISTERS, SYSTEM_REGISTERS } from "./registers.ts";

export const HEADER_NAME = "NY6.h";

export interface HeaderSymbol {
  readonly name: string;
  readonly value: number;
  readonly meaning: string;
  /** For `value`. */
  readonly evidence: Evidence;
}

/** Every name that NY6.h defines. */
export const HEADER_SYMBOLS: readonly HeaderSymbol[] = [
  ...[...MEMORY_REGISTERS, ...SYSTEM_REGISTERS].map(
    ({ name, address, meaning, addressEvidence }) => ({
      name,
      value: address,
      meaning,
      evidence: addressEvidence,
    }),
  ),
  ...Object.entries(FIELDS).map(([name, field]) => ({ name, ...field })),
];

export function headerText(): string {
  const lines = HEADER_SYMBOLS.map(
    ({ name, value, meaning, evidence }) =>
      `${name.padEnd(20)}EQU  ${hex(value, 2)}  ; [${evidence.grade}] ${meaning}`,
  );
  const key = "; Each value is [D] documented, [I] inferred or [A] assumed.";
  return ["; NY6 registers, and names for their bits.", key, "", ...lines, ""].join("\n");
}
