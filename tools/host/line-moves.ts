// Where each line of a text went in an edited copy: for breakpoints, and for help from an older build.

/** Above this many pairs of lines, only lines that occur once are matched, to stay quick. */
const MOST_PAIRS = 4_000_000;
/** An edited line is still the same statement if it keeps this share of its words. */
const LEAST_LIKENESS = 0.5;

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);
const wordsOf = (line: string): string[] => line.match(/[\p{ID_Continue}$]+|[^\s;,(){}]/gu) ?? [];

/** Lines count from 1. */
export class LineMoves {
  private readonly before: readonly string[];
  private readonly after: readonly string[];
  /** The lines without their indentation. */
  private readonly old: readonly string[];
  private readonly now: readonly string[];
  /** From an index of `old` to one of `now`, or -1. */
  private readonly targets: Int32Array;
  private readonly taken = new Set<number>();

  constructor(before: string, after: string) {
    [this.before, this.after] = [linesOf(before), linesOf(after)];
    [this.old, this.now] = [this.before, this.after].map((lines) =>
      lines.map((line) => line.trim()),
    );
    this.targets = new Int32Array(this.old.length).fill(-1);
    this.matchInOrder();
    const gaps = this.gaps();
    this.matchMoved();
    for (const [from, to] of gaps) this.matchEdited(from, to);
  }

  /** Where the line's statement is now, even if it was moved or edited. Undefined if it is gone. */
  follow(line: number): number | undefined {
    const target = this.targets[line - 1];
    return target >= 0 ? target + 1 : undefined;
  }

  /** Where the line is now, if every character of it is as it was. */
  followUnchanged(line: number): number | undefined {
    const target = this.follow(line);
    return target && this.after[target - 1] === this.before[line - 1] ? target : undefined;
  }

  private pair(from: number, to: number): void {
    this.targets[from] = to;
    this.taken.add(to);
  }

  /** A longest common subsequence, found between the parts that both texts begin and end with. */
  private matchInOrder(): void {
    const { old, now } = this;
    let [start, oldEnd, nowEnd] = [0, old.length, now.length];
    for (; start < oldEnd && start < nowEnd && old[start] === now[start]; start++)
      this.pair(start, start);
    while (start < oldEnd && start < nowEnd && old[oldEnd - 1] === now[nowEnd - 1])
      this.pair(--oldEnd, --nowEnd);
    const [height, width] = [oldEnd - start, nowEnd - start];
    if (height * width > MOST_PAIRS) return;
    // Weighed by length, so that a statement counts for more than a brace or an empty line.
    const weight = (y: number, x: number) =>
      old[start + y] === now[start + x] ? 1 + old[start + y].length : 0;
    const best = Array.from({ length: height + 1 }, () => new Uint32Array(width + 1));
    for (let y = height - 1; y >= 0; y--)
      for (let x = width - 1; x >= 0; x--)
        best[y][x] = Math.max(best[y + 1][x], best[y][x + 1], best[y + 1][x + 1] + weight(y, x));
    for (let y = 0, x = 0; y < height && x < width;) {
      if (weight(y, x) > 0 && best[y][x] === best[y + 1][x + 1] + weight(y, x))
        this.pair(start + y++, start + x++);
      else if (best[y][x] === best[y + 1][x]) y++;
      else x++;
    }
  }

  /** The runs of unmatched lines between two matched ones, as indexes of `old` and of `now`. */
  private gaps(): [from: number[], to: number[]][] {
    const range = (start: number, end: number) =>
      Array.from({ length: end - start }, (_, at) => start + at);
    const gaps: [number[], number[]][] = [];
    let [from, to] = [0, 0];
    [...this.targets, this.now.length].forEach((target, at) => {
      if (target < 0) return;
      if (at > from && target > to) gaps.push([range(from, at), range(to, target)]);
      [from, to] = [at + 1, target + 1];
    });
    return gaps;
  }

  /** A line that is left over just once on each side has been moved. */
  private matchMoved(): void {
    const leftOver = (lines: readonly string[], isFree: (at: number) => boolean) => {
      const places = new Map<string, number | undefined>();
      lines.forEach(
        (line, at) => isFree(at) && places.set(line, places.has(line) ? undefined : at),
      );
      return places;
    };
    const arrived = leftOver(this.now, (at) => !this.taken.has(at));
    for (const [line, from] of leftOver(this.old, (at) => this.targets[at] < 0)) {
      const to = arrived.get(line);
      if (from !== undefined && to !== undefined && line !== "") this.pair(from, to);
    }
  }

  /** The most alike pairs first. If as many lines are then left on each side, they were rewritten. */
  private matchEdited(from: readonly number[], to: readonly number[]): void {
    if (from.length * to.length > MOST_PAIRS / 100) return;
    const isOpen = (old: number) => this.targets[old] < 0 && this.old[old] !== "";
    const isFree = (now: number) => !this.taken.has(now) && this.now[now] !== "";
    const pairs = from.flatMap((old) =>
      to.map((now) => ({ old, now, score: likeness(this.old[old], this.now[now]) })),
    );
    for (const { old, now, score } of pairs.toSorted((a, b) => b.score - a.score))
      if (score >= LEAST_LIKENESS && isOpen(old) && isFree(now)) this.pair(old, now);
    const [open, free] = [from.filter(isOpen), to.filter(isFree)];
    if (open.length === free.length) open.forEach((old, at) => this.pair(old, free[at]));
  }
}

/** Dice's coefficient of the two lines' words, from 0 to 1. */
function likeness(a: string, b: string): number {
  const [first, second] = [new Set(wordsOf(a)), new Set(wordsOf(b))];
  const shared = [...first].filter((word) => second.has(word)).length;
  return (2 * shared) / (first.size + second.size || 1);
}
