import type { Span } from "../../lang/source.ts";
import type { Card } from "./insights.ts";

/** What is known of one thing in the source: in full, and in a few words. */
export interface Description {
  readonly card: Card;
  readonly hint?: string;
}

const MOST_LISTED = 8;

export const isWithin = (inner: Span, outer: Span): boolean =>
  inner.file === outer.file && outer.start <= inner.start && inner.end <= outer.end;

/** The first few of a list that may be long. */
export function listed(lines: readonly string[]): string[] {
  const distinct = [...new Set(lines)];
  const more = distinct.length - MOST_LISTED;
  return more > 1 ? [...distinct.slice(0, MOST_LISTED), `And ${more} more.`] : distinct;
}
