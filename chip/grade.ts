/** D: read in the manual. I: follows from what the manual says. A: assumed where it is silent. */
export type Grade = "D" | "I" | "A";

/** How well something about the chip is known. */
export interface Evidence {
  readonly grade: Grade;
  /** Pages of the NY6 Series User Manual, version 1.3. */
  readonly pages: readonly number[];
}

/** One statement about the chip. Its `id` never changes. */
export interface Fact extends Evidence {
  readonly id: string;
  readonly text: string;
}

export const documented = (...pages: number[]): Evidence => ({ grade: "D", pages });
export const inferred = (...pages: number[]): Evidence => ({ grade: "I", pages });
export const ASSUMED: Evidence = { grade: "A", pages: [] };

/** Such as "D 17, 65". */
export function formatEvidence({ grade, pages }: Evidence): string {
  return `${grade} ${pages.join(", ")}`.trim();
}
