// The .lst file: each line with its address and words, then the symbols.
import { hex } from "../../chip/hex.ts";
import { printable } from "../../lang/plain-text.ts";
import type { Span } from "../../lang/source.ts";
import type { Assembly } from "./assemble.ts";
import { printStatement } from "./print.ts";
import { type Statement, wordCount } from "./statement.ts";
import { type Token, writtenText } from "./tokens.ts";

/** A line of text that was assembled. Its statements run up to the next line's first. */
export interface ListingLine {
  readonly span: Span;
  /** What a macro made of it, if it is in one. */
  readonly expansion?: readonly Token[];
  readonly firstStatement: number;
}

const WORDS_SHOWN = 2;
const HEADING = "Address Words      Line  Source";
const digits = (value: number, count: number): string => hex(value, count).slice(2);

/** Lists `lines` of assembly text, or else the statements themselves, numbered as in their .asm. */
export function printListing(assembly: Assembly, lines?: readonly ListingLine[]): string {
  const rows = lines ? listText(assembly, lines) : listStatements(assembly);
  const symbols = [...assembly.symbols]
    .toSorted(([a], [b]) => (a.toUpperCase() < b.toUpperCase() ? -1 : 1))
    .map(([name, value]) => `${hex(value, 6).padStart(9)}  ${name}`);
  return [
    `Listing for the ${assembly.rom.part.name}`,
    "",
    HEADING,
    ...rows,
    "",
    "Symbols",
    ...symbols,
    "",
  ].join("\n");
}

function row(
  { rom }: Assembly,
  address: number | undefined,
  count: number,
  line: string,
  text: string,
): string {
  const shown =
    address === undefined
      ? []
      : [...rom.words.subarray(address, address + Math.min(count, WORDS_SHOWN))];
  const words = shown.map((word) => digits(word, 3)).join(" ") + (count > WORDS_SHOWN ? "…" : "");
  const place = address === undefined ? "" : digits(address, 6);
  return `${place.padEnd(8)}${words.padEnd(8)}${line.padStart(7)}  ${text}`.trimEnd();
}

const hasAddress = (statement: Statement): boolean =>
  wordCount(statement) > 0 || ["label", "org", "align"].includes(statement.kind);

const isBulk = (statement: Statement | undefined): boolean => statement?.kind === "words";

function listStatements(assembly: Assembly): string[] {
  const rows: string[] = [];
  let number = 1;
  assembly.statements.forEach((statement, index) => {
    const lines = printStatement(statement);
    let address = assembly.addresses[index];
    let left = wordCount(statement);
    if (statement.kind === "words" && statement.soundFile !== undefined) {
      const text = `        ; ${left} words of ${printable(statement.soundFile)}`;
      rows.push(row(assembly, address, left, `${number}`, text));
      number += lines.length;
      return;
    }
    for (const text of lines) {
      const isPlaced = hasAddress(statement) && !text.startsWith(";");
      const isTable = statement.kind === "dw" || isBulk(statement);
      const count = !isPlaced ? 0 : isTable ? text.split(";")[0].split(",").length : left;
      rows.push(row(assembly, isPlaced ? address : undefined, count, `${number++}`, text));
      address += count;
      left -= count;
    }
  });
  return rows;
}

function listText(assembly: Assembly, lines: readonly ListingLine[]): string[] {
  const { statements, addresses } = assembly;
  const rows: string[] = [];
  let file = lines[0]?.span.file;
  lines.forEach(({ span, expansion, firstStatement }, index) => {
    const text = expansion && `    ${writtenText(expansion)}`;
    const own = statements.slice(firstStatement, lines[index + 1]?.firstStatement);
    if (text === undefined && span.file !== file) {
      file = span.file;
      rows.push(row(assembly, undefined, 0, "", `; in ${printable(file.path)}`));
    }
    const count = own.reduce((sum, statement) => sum + wordCount(statement), 0);
    const placed = own.findLastIndex(hasAddress);
    const address = placed < 0 ? undefined : addresses[firstStatement + placed];
    const { line } = span.file.position(span.start);
    const number = text === undefined ? `${line}` : "+";
    rows.push(row(assembly, address, count, number, printable(text ?? span.file.lineText(line))));
  });
  return rows;
}
