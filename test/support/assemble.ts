import { assembleFile } from "../../compiler/assembler/assemble-file.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";

type Files = Record<string, string | Uint8Array>;

/** Assembles `text` as main.asm. `assembly` is undefined if there are errors. */
export function tryAssemble(text: string | Uint8Array, files: Files = {}) {
  const diagnostics = new Diagnostics();
  const options = { files: memoryFiles({ "main.asm": text, ...files }) };
  return { assembly: assembleFile("main.asm", options, diagnostics), diagnostics: diagnostics.all };
}

/** Gives { rom, debugInfo, symbols, ... }, or throws the errors. */
export function assembleText(text: string | Uint8Array, files: Files = {}) {
  const { assembly, diagnostics } = tryAssemble(text, files);
  if (!assembly) throw new Error(diagnostics.map((each) => formatDiagnostic(each)).join("\n"));
  return assembly;
}
