// Debug information for a program written in assembly.
import {
  DEBUG_INFO_VERSION,
  type DebugInfo,
  type DebugVariable,
  type LineRange,
  type Region,
  type SourceLine,
} from "../../chip/debug-info.ts";
import { decode } from "../../chip/encoding.ts";
import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { PAGE_SPAN, RAM_PAGES, RAM_START } from "../../chip/parts.ts";
import { romChecksum } from "../../chip/rom-file.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import type { Assembly } from "./assemble.ts";
import { nameKey } from "./names.ts";
import { type Statement, wordCount } from "./statement.ts";

export function describeAssembly(assembly: Assembly): DebugInfo {
  const { rom, statements, addresses } = assembly;
  const files = new Map<SourceFile, number>();
  const sourceLine = ({ file, start }: Span): SourceLine => {
    if (!files.has(file)) files.set(file, files.size);
    return { file: files.get(file) ?? 0, line: file.position(start).line };
  };

  const lines: LineRange[] = [];
  const labels: DebugInfo["labels"] = [];
  statements.forEach((statement, index) => {
    const address = addresses[index];
    if (statement.kind === "label") labels.push({ name: statement.name, address });
    if (statement.kind !== "instruction" || !statement.span) return;
    const calls = (statement.notes ?? []).flatMap(({ span, isCall }) =>
      span && isCall ? [sourceLine(span)] : [],
    );
    const range = { address, words: wordCount(statement), ...sourceLine(statement.span) };
    lines.push(calls.length > 0 ? { ...range, inlinedAt: calls } : range);
  });

  return {
    version: DEBUG_INFO_VERSION,
    romChecksum: romChecksum(rom),
    files: [...files.keys()].map(({ path, text }) => ({ path, text, isLibrary: false })),
    lines: lines.toSorted(byAddress),
    regions: regionsOf(assembly).toSorted(byAddress),
    labels,
    variables: variablesOf(assembly),
    probes: [],
    tasks: [],
    parts: [],
  };
}

const byAddress = (a: { address: number }, b: { address: number }): number => a.address - b.address;

/** A region runs from a label or a change of kind to the next. */
function regionsOf({ statements, addresses }: Assembly): Region[] {
  const regions: Region[] = [];
  let label: string | undefined;
  statements.forEach((statement, index) => {
    if (statement.kind === "label" && !statement.name.includes("@@")) label = statement.name;
    const [address, words] = [addresses[index], wordCount(statement)];
    if (words === 0) return;
    const last = regions.at(-1);
    const soundFile = statement.kind === "words" ? statement.soundFile : undefined;
    const follows =
      last &&
      label === undefined &&
      soundFile === undefined &&
      last.address + last.words === address;
    const isSound =
      soundFile !== undefined || (follows && statement.kind === "words" && last.kind === "sound");
    const kind = statement.kind === "instruction" ? "code" : isSound ? "sound" : "table";
    if (follows && last.kind === kind) last.words += words;
    else regions.push({ kind, name: soundFile ?? label ?? kind, address, words });
    label = undefined;
  });
  return regions;
}

/** EQUs that are used as RAM operands. Their page is certain only if the program selects just one. */
function variablesOf({ rom, statements, addresses, symbols }: Assembly): DebugVariable[] {
  const pages = new Set<number>();
  const used = new Set<string>();
  statements.forEach((statement: Statement, index) => {
    if (statement.kind !== "instruction") return;
    const [operand] = statement.operands;
    if (statement.mnemonic === "MPG")
      pages.add(decode(rom.words[addresses[index]])?.operands[0] ?? 0);
    const isMemory = INSTRUCTIONS[statement.mnemonic].operand === "memory";
    if (isMemory && typeof operand !== "number" && operand.kind === "symbol")
      used.add(nameKey(operand.name));
  });
  const [page = 0] = pages;
  if (pages.size > 1 || page >= RAM_PAGES) return [];
  return [...symbols]
    .filter(([name, operand]) => used.has(nameKey(name)) && operand >= RAM_START)
    .map(([name, operand]) => ({
      name,
      type: "u4",
      format: "number",
      places: [{ nibbles: [page * PAGE_SPAN + operand], bits: 4, signed: false }],
      isArray: false,
      isLibrary: false,
    }));
}
