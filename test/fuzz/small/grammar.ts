// Counts and numbers the programs of a grammar, smallest first, so that any range of them can be run.

import type { Tree } from "../tree.ts";

/** One way to make a symbol, from other symbols. Each rule that has a `name` adds 1 to the size. */
export interface Rule {
  readonly name: string;
  readonly parts: readonly string[];
  build(...parts: Tree[]): Tree;
}

/** The rules for each symbol. It starts at `program`. */
export type Rules = Readonly<Record<string, readonly Rule[]>>;

/** `parts` are symbols with spaces between them. */
export function rule(name: string, parts: string, build: Rule["build"]): Rule {
  return { name, parts: parts.split(" ").filter(Boolean), build };
}

export class Grammar {
  private readonly counts = new Map<string, number>();

  constructor(private readonly rules: Rules) {}

  /** How many programs have this size or less. They come first. */
  countUpTo(size: number): number {
    return size < 0 ? 0 : this.countUpTo(size - 1) + this.count(["program"], size);
  }

  program(index: number): Tree {
    let size = 0;
    while (this.countUpTo(size) <= index) size++;
    return this.make("program", size, index - this.countUpTo(size - 1));
  }

  /** The ways in which these symbols, side by side, have just this size. */
  private count(symbols: readonly string[], size: number): number {
    if (size < 0 || symbols.length === 0) return size === 0 ? 1 : 0;
    const key = `${size} ${symbols}`;
    let total = this.counts.get(key);
    if (total !== undefined) return total;
    total = 0;
    const [first, ...rest] = symbols;
    if (rest.length === 0)
      for (const each of this.rules[first]) total += this.count(each.parts, size - costOf(each));
    else
      for (let own = 0; own <= size; own++) {
        // The rest is not asked about if the first cannot be, or a list would count itself for ever.
        const ways = this.count([first], own);
        if (ways > 0) total += ways * this.count(rest, size - own);
      }
    this.counts.set(key, total);
    return total;
  }

  private make(symbol: string, size: number, index: number): Tree {
    for (const each of this.rules[symbol]) {
      const ways = this.count(each.parts, size - costOf(each));
      if (index < ways)
        return {
          feature: each.name || undefined,
          ...each.build(...this.makeAll(each.parts, size - costOf(each), index)),
        };
      index -= ways;
    }
    throw new RangeError(`There are not so many of ${symbol}.`);
  }

  private makeAll(symbols: readonly string[], size: number, index: number): Tree[] {
    if (symbols.length === 0) return [];
    const [first, ...rest] = symbols;
    for (let own = 0; ; own++) {
      const firsts = this.count([first], own);
      const ways = firsts && firsts * this.count(rest, size - own);
      if (index < ways)
        return [
          this.make(first, own, index % firsts),
          ...this.makeAll(rest, size - own, Math.floor(index / firsts)),
        ];
      index -= ways;
    }
  }
}

function costOf({ name }: Rule): number {
  return name ? 1 : 0;
}
