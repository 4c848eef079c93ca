// Each target reads one mutated file as a command would, and throws only if that crashes.
import { readFileSync } from "node:fs";
import { crc32 } from "../../chip/checksum.ts";
import { writeRom } from "../../chip/rom-file.ts";
import { DIRECTIVES } from "../../compiler/assembler/names.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { decodeText } from "../../lang/text.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import { parseScenario } from "../../runtime/inputs/scenario.ts";
import { runFirmware } from "../../runtime/run.ts";
import { writeDebugFile } from "../../tools/host/debug-file.ts";
import { loadProgram } from "../../tools/host/load.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { programText } from "../../tools/host/program-text.ts";
import { usageOf } from "../../tools/host/usage.ts";
import { assembleText } from "../support/assemble.ts";
import { mutate } from "./mutate.ts";

const file = (path: string) => readFileSync(new URL(path, import.meta.url));
const ASSEMBLY = file("../fixtures/dialect.asm");
const SCENARIO = file("../fixtures/version-1/echo.scenario");
const { rom, debugInfo } = assembleText(ASSEMBLY);
const ROM = writeRom(rom);
const DEBUG_FILE = Buffer.from(writeDebugFile(debugInfo));

const NUMBERS = ["0", "-1", "1e99", "0.5", "1024", "99999999999"];
const JSON_WORDS = [...NUMBERS, "null", "[]", "{}", '""', ",", '"__proto__"'];
const ASSEMBLY_WORDS = [
  ...NUMBERS,
  ...DIRECTIVES.map((name) => `\n${name} `),
  ..."(),:;$\"'=#\n，",
  "<<",
  " Low ",
  "constructor",
  ";ny6: ",
];
const SCENARIO_WORDS = [
  ...NUMBERS,
  ..."\n#=@",
  " press ",
  " for ",
  " set ",
  " end",
  "h",
  "__proto__",
];

/** Whether it loads. What loads must also run, and print as assembly that gives the same ROM. */
async function load(files: Record<string, Uint8Array>): Promise<boolean> {
  const { program, diagnostics } = await loadProgram(Object.keys(files)[0], {
    files: memoryFiles(files),
  });
  diagnostics.forEach((diagnostic) => formatDiagnostic(diagnostic));
  if (!program && diagnostics.length === 0) throw new Error("It was refused without a reason.");
  if (!program) return false;
  runFirmware(program, { cycles: 2000 });
  usageOf(program);
  const again = assembleText(programText(program).assembly).rom;
  if (Buffer.compare(Buffer.from(again.words.buffer), Buffer.from(program.rom.words.buffer)) !== 0)
    throw new Error("Its assembly gives other words.");
  return diagnostics.length === 0;
}

/** So that a change reaches the checks behind the checksum. */
function withChecksum(bytes: Uint8Array): Uint8Array {
  const mended = Buffer.concat([bytes.subarray(0, -4), Buffer.alloc(4)]);
  mended.writeUInt32LE(crc32(mended.subarray(0, -4)), mended.length - 4);
  return mended;
}

/** Each gives whether the file was accepted. */
export const READERS: Record<string, (seed: number) => Promise<boolean>> = {
  assembly: (seed) => load({ "main.asm": mutate(ASSEMBLY, ASSEMBLY_WORDS, seed) }),
  rom: (seed) => load({ "main.rom": withChecksum(mutate(ROM, JSON_WORDS, seed)) }),
  "debug information": (seed) =>
    load({ "main.rom": ROM, "main.debug.json": mutate(DEBUG_FILE, JSON_WORDS, seed) }),
  async scenario(seed) {
    const text = decodeText(
      "scenario",
      mutate(SCENARIO, SCENARIO_WORDS, seed),
      new Diagnostics(),
    )?.text;
    try {
      runFirmware({ rom }, { ...parseScenario(text ?? ""), cycles: 2000 });
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  },
};
