import { LineMoves } from "../host/line-moves.ts";
import type { Card, FileInsights, LineInsights } from "./insights.ts";

/** Cards for part of a line. Columns count from 0. */
export interface HoverHelp {
  readonly cards: readonly Card[];
  readonly from: number;
  readonly to: number;
}

/** Both sets of cards, at the place of the first. */
export function joinHelp(
  first: HoverHelp | undefined,
  second: HoverHelp | undefined,
): HoverHelp | undefined {
  return first && second
    ? { ...first, cards: [...first.cards, ...second.cards] }
    : (first ?? second);
}

export interface Edition {
  readonly file: FileInsights | undefined;
  /** Said with each card, if the build was not of the whole program as it stands. */
  readonly caveat?: string;
}

export const EARLIER_BUILD = "From the last build that had no errors.";

/**
 * Help on a text as it is being edited. A line that is unchanged since a build keeps what that build
 * knew of it, so a broken statement takes nothing away from the others.
 */
export class FileHelp {
  private readonly lines: readonly string[];
  private readonly editions: { file: FileInsights; caveat?: string; moves: LineMoves }[];

  /** Of several builds, the first that knows a line is believed. */
  constructor(text: string, editions: readonly Edition[]) {
    this.lines = text.split(/\r\n?|\n/);
    // The compiler reads a no-break space as a plain one.
    const asRead = text.replace(/[\u00a0\u2007\u202f\ufeff]/g, " ");
    this.editions = editions.flatMap(({ file, caveat }) =>
      file ? [{ file, caveat, moves: new LineMoves(asRead, file.text) }] : [],
    );
  }

  /** Lines count from 1. */
  hover(line: number, column: number): HoverHelp | undefined {
    const { insights, caveat } = this.find(line) ?? {};
    const text = this.lines[line - 1] ?? "";
    if (!insights || !/\S/.test(text[column] ?? "")) return undefined;
    const [remark] = insights.remarks
      .filter(({ from, to }) => from <= column && column < to)
      .toSorted((a, b) => a.to - a.from - (b.to - b.from));
    const cards = [remark?.card, insights.cost?.card].filter((card) => card !== undefined);
    const last = cards.pop();
    if (!last) return undefined;
    cards.push(caveat ? { ...last, paragraphs: [...last.paragraphs, caveat] } : last);
    const { from, to } = remark ?? { from: text.search(/\S/), to: text.trimEnd().length };
    return { cards, from, to };
  }

  /** For the end of a line. An editor cuts a long hint short, so the cost gives way to the others. */
  hint(line: number, withCosts: boolean): string | undefined {
    const { hints = [], cost } = this.find(line)?.insights ?? {};
    // A variable's name is needed only to tell it from another.
    if (hints.length === 1) return hints[0].replace(/^\S+: /, "");
    return hints.join(" · ") || (withCosts ? cost?.hint : undefined);
  }

  private find(line: number): { insights: LineInsights; caveat?: string } | undefined {
    for (const { file, caveat, moves } of this.editions) {
      const insights = file.lines.get(moves.followUnchanged(line) ?? 0);
      if (insights) return { insights, caveat };
    }
    return undefined;
  }
}
