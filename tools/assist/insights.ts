// What a build knows about each place in its source, as plain data that a worker can send.

/** A few lines of help. Backticks mark code in the paragraphs. */
export interface Card {
  readonly heading: string;
  readonly paragraphs: readonly string[];
  /** Lines of assembly. */
  readonly listing?: readonly string[];
}

/** A card for part of a line. Columns count from 0. */
export interface Remark {
  readonly from: number;
  readonly to: number;
  readonly card: Card;
}

export interface LineInsights {
  /** Of those that cover a place, the narrowest is shown. */
  readonly remarks: Remark[];
  /** For the end of the line. */
  readonly hints: string[];
  /** The line's instructions, and their words and cycles as a hint. */
  cost?: { readonly card: Card; readonly hint?: string };
}

export interface FileInsights {
  /** As it was built. */
  readonly text: string;
  /** By their numbers, from 1. */
  readonly lines: Map<number, LineInsights>;
}

export interface Insights {
  /** By path. */
  readonly files: Map<string, FileInsights>;
  /** For assembly: the values of labels and constants, by `nameKey`. */
  readonly symbols: Map<string, number>;
}
