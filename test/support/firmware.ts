import { compile, type CompileOptions } from "../../compiler/compile.ts";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { STANDARD_LIBRARY } from "../../lang/standard-library.ts";
import { runFirmware, type RunOptions } from "../../runtime/run.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";

/** The text of main.ny6.ts, or files of which the first is the entry. */
export type Program = string | Record<string, string | Uint8Array>;
type Options = Partial<CompileOptions>;

/** Port A idles high, so `zero` is 0, but only at run time. */
export const OPAQUE = "const zero: u4 = port.A.read() ^ 15;\n";

/** Gives { diagnostics, build }; `build` is undefined if there are errors. */
export function tryCompile(program: Program, options: Options = {}) {
  const files = typeof program === "string" ? { "main.ny6.ts": program } : program;
  return compile(Object.keys(files)[0], {
    files: memoryFiles(files),
    library: STANDARD_LIBRARY,
    verify: true,
    ...options,
  });
}

/** Gives the build, or throws its errors. */
export async function compileText(program: Program, options: Options = {}) {
  const { build, diagnostics } = await tryCompile(program, options);
  if (!build) throw new Error(diagnostics.map((each) => formatDiagnostic(each)).join("\n"));
  return build;
}

/** Compiles, runs the ROM, and gives the report of `ny6 run --json`. */
async function runText(program: Program, options: Options & RunOptions = {}) {
  return runFirmware(await compileText(program, options), options);
}

/** The lines that a program logs, then the message of any fault. */
export async function printedBy(program: Program, options: Options & RunOptions = {}) {
  const { log, faults } = await runText(program, options);
  return [...log.map(({ text }) => text), ...faults.map(({ message }) => `fault: ${message}`)];
}
