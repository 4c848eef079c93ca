// The assembly as the playground shows it: rows that know their address and their source line.
import { type Statement, wordCount } from "../../compiler/assembler/statement.ts";
import { counted, printable } from "../../lang/plain-text.ts";
import { type ExplainedLine, explainProgram, textOf } from "../explain/program.ts";
import { fileNameOf } from "../host/paths.ts";

export interface Row {
  readonly text: string;
  /** Only for an instruction. */
  readonly address?: number;
  /** An index into `lines`. The library's own code has none. */
  readonly line?: number;
  readonly reason?: string;
}

export interface Listing {
  readonly rows: readonly Row[];
  readonly lines: readonly ExplainedLine[];
}

export function listingOf(program: Parameters<typeof explainProgram>[0]): Listing {
  const { lines } = explainProgram(program);
  const explained = new Map(
    lines.flatMap(({ instructions }, line) =>
      instructions.map(({ address, reason }) => [address, { line, reason }] as const),
    ),
  );
  const isCompiled = "map" in program;
  const rows: Row[] = [];
  let previous: number | undefined;
  program.statements.forEach((statement, at) => {
    if (statement.kind === "label") rows.push({ text: `${statement.name}:` });
    if (statement.kind !== "instruction") return addData(rows, statement);
    const address = program.addresses[at];
    const { line, reason } = explained.get(address) ?? { reason: statement.comment };
    if (isCompiled && line !== previous) {
      const from =
        line === undefined ? "the library" : `${lines[line].line}: ${lines[line].source}`;
      rows.push({ text: `; ${printable(from)}`, line });
    }
    previous = line;
    rows.push({ text: `  ${textOf(statement)}`, address, line, reason });
  });
  return { rows, lines };
}

function addData(rows: Row[], statement: Statement): void {
  if (wordCount(statement) === 0) return;
  const sound = statement.kind === "words" ? statement.soundFile : undefined;
  const what = sound === undefined ? "data" : printable(fileNameOf(sound));
  rows.push({ text: `  ; ${counted(wordCount(statement), "word")} of ${what}` });
}
