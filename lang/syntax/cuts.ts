// The parser needs kilobytes of memory for each character, so it gets the text in pieces.

/** Pieces are about this long, where the text allows. */
const PIECE_LENGTH = 1000;

/** Offsets at which the inside of one pair of brackets, or the whole file, can be cut. */
export class Cuts {
  readonly statements: number[] = [];
  readonly cases: number[] = [];
  readonly commas: number[] = [];
  /** `<` that may have opened type arguments, whose commas are no place to cut. */
  openAngles = 0;

  constructor(readonly start: number) {}

  offer(kind: CutKind, at: number): void {
    const list = this[kind];
    if (at - (list.at(-1) ?? this.start) >= PIECE_LENGTH) list.push(at);
  }
}

export type CutKind = "statements" | "cases" | "commas";

/** The inside of a long block, class, array or the like. It is parsed apart from what is round it. */
export interface LongGroup {
  readonly cuts: Cuts;
  /** The offset of its closing bracket. */
  readonly end: number;
}

export const LONG_GROUP_LENGTH = 10 * PIECE_LENGTH;

/** The stretches from `cuts.start` to `end`. */
export function stretchesOf({ cuts, end }: LongGroup, kind: CutKind): [number, number][] {
  const starts = [cuts.start, ...cuts[kind]];
  return starts.map((start, index) => [start, starts[index + 1] ?? end]);
}
