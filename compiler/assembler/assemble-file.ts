// An assembly file, with all that it includes, to a ROM.
import type { DebugInfo } from "../../chip/debug-info.ts";
import type { Part } from "../../chip/parts.ts";
import { type Diagnostic, Diagnostics } from "../../lang/diagnostics.ts";
import type { FileSystem } from "../../lang/files.ts";
import type { SourceFile } from "../../lang/source.ts";
import { readText } from "../../lang/text.ts";
import type { SoundCache } from "../sound/cache.ts";
import { Assembler, type Assembly } from "./assemble.ts";
import { describeAssembly } from "./describe.ts";
import { Expander } from "./expand.ts";
import { Includes } from "./includes.ts";
import { MAX_PASSES } from "./limits.ts";
import type { ListingLine } from "./listing.ts";
import { Reporter, unlessAbandoned } from "./problem.ts";
import { SymbolTable } from "./symbols.ts";

export interface AssembleOptions {
  readonly files: FileSystem;
  /** Wins over the part that the file names. */
  readonly part?: Part;
  readonly soundCache?: SoundCache;
}

export interface AssembledFile extends Assembly {
  readonly debugInfo: DebugInfo;
  readonly listing: readonly ListingLine[];
  /** The words of the dialect that it uses, and whose meanings are assumed. */
  readonly assumedWords: readonly string[];
}

/** `path` is resolved. Returns undefined after reporting errors. */
export function assembleFile(
  path: string,
  options: AssembleOptions,
  diagnostics: Diagnostics,
): AssembledFile | undefined {
  const file = readText(path, options.files, diagnostics);
  if (!file) return undefined;
  const includes = new Includes(options.files, options.soundCache);
  let pass = runPass(file, includes);
  // Where the program has its own `while` or `repeat`, the blocks were not as this pass took them.
  if (pass.expander.ownWords.size > 0) pass = runPass(file, includes, pass.expander);
  for (let count = 1; pass.isWhole && unsettledName(pass.expander) !== undefined; count++) {
    if (count === MAX_PASSES) {
      const message = `The value of \`${unsettledName(pass.expander)}\` does not settle: it decides what is assembled before it.`;
      diagnostics.error(
        "bad-value",
        { file, start: 0, end: 0 },
        message,
        "Define it above the `IF`, `FOR` or `ORG` that uses it.",
      );
      return undefined;
    }
    pass = runPass(file, includes, pass.expander);
  }

  const { assembler, reporter, listing, assumedWords } = pass.expander;
  assembler.target = { ...assembler.target, part: options.part ?? assembler.target.part };
  const assembly = pass.isWhole ? unlessAbandoned(() => assembler.finish()) : undefined;
  for (const diagnostic of inReadingOrder(reporter.diagnostics.all)) diagnostics.add(diagnostic);
  return (
    assembly && {
      ...assembly,
      listing,
      assumedWords: [...assumedWords],
      debugInfo: describeAssembly(assembly),
    }
  );
}

function runPass(
  file: SourceFile,
  includes: Includes,
  earlier?: Expander,
): { expander: Expander; isWhole: boolean } {
  const reporter = new Reporter(new Diagnostics());
  const assembler = new Assembler(reporter, new SymbolTable(earlier?.assembler.symbols));
  const expander = new Expander(assembler, includes, reporter, earlier);
  const isWhole = unlessAbandoned(() => expander.runFile(file) ?? true) ?? false;
  assembler.symbols.complete();
  return { expander, isWhole };
}

/** A name that was used above its definition, and turned out other than this pass took it to be. */
function unsettledName({ assembler: { symbols }, missed, macros }: Expander): string | undefined {
  const wrongGuess = [...symbols.guesses].find(
    ([name, guess]) => symbols.finalValue(name) !== guess,
  );
  return wrongGuess?.[0] ?? [...missed].find((name) => macros.has(name));
}

/** By the line of the main file that leads to each, then the line of the next file, and so on. */
function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const route = ({ span, notes = [] }: Diagnostic): number[] =>
    [span, ...notes.map((note) => note.span)].map((place) => place?.start ?? 0).toReversed();
  return diagnostics.toSorted((a, b) => {
    const other = route(b);
    return route(a).reduce((order, start, index) => order || start - (other[index] ?? 0), 0);
  });
}
