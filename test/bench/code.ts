// Generated code beside model-written assembly that uses the same algorithm.
//
//   npx tsx test/bench/code.ts
//
// A kernel takes its input from ports A to D and writes its results to port E. Its cycles are those
// between the rise and the fall of pin F0, and its words are those that `empty` does not have.
import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { runFirmware } from "../../runtime/run.ts";
import { assembleText } from "../support/assemble.ts";
import { compileText } from "../support/firmware.ts";

const FOLDER = new URL("kernels/", import.meta.url);
const INPUTS = [15253, 55070, 27336, 62199];

export const KERNELS = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".asm") && file !== "empty.asm")
  .map((file) => file.replace(".asm", ""))
  .toSorted();

export interface Cost {
  words: number;
  /** For each input. */
  cycles: number[];
  /** For each input, the changes of port E's pins. */
  outputs: string[];
}

export interface KernelFigures {
  name: string;
  compiled: Cost;
  assembly: Cost;
  /** Compiled over assembly. */
  cycles: number;
  words: number;
}

const textOf = (file: string) => readFileSync(new URL(file, FOLDER), "utf8");

export const geometricMean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

async function compiled(name: string) {
  const build = await compileText(textOf(`${name}.ny6.ts`), { release: true });
  return { firmware: build, words: build.usage.rom.code + build.usage.rom.tables };
}

function assembled(name: string) {
  const firmware = assembleText(textOf(`${name}.asm`));
  const lines = textOf(`${name}.asm`).split("\n");
  const words = lines.map((line) => {
    const [, mnemonic] = /^\s+(\w+)/.exec(line) ?? [];
    if (mnemonic === undefined || mnemonic.startsWith("ORG")) return 0;
    return mnemonic === "JMP" || mnemonic === "CALL" ? 2 : 1;
  });
  return { firmware, words: words.reduce((sum: number, count) => sum + count, 0) };
}

function costOf(
  { firmware, words }: { firmware: Parameters<typeof runFirmware>[0]; words: number },
  overhead: number,
): Cost {
  const runs = INPUTS.map((input) => {
    const inputs = [..."ABCD"].map((port, at) =>
      parseInput("drive", `${port}=${(input >> (4 * at)) & 15}@0ms`),
    );
    const { pins, faults } = runFirmware(firmware, { inputs });
    if (faults.length > 0) throw new Error(faults[0].message);
    return pins;
  });
  return {
    words: words - overhead,
    cycles: runs.map((pins) => {
      const [start, end] = pins.filter(({ pin }) => pin === "F0");
      return end.cycle - start.cycle;
    }),
    outputs: runs.map((pins) =>
      pins.flatMap(({ pin, level }) => (pin.startsWith("E") ? `${pin}=${level}` : [])).join(" "),
    ),
  };
}

export async function measureKernels(names = KERNELS): Promise<KernelFigures[]> {
  const [emptyCompiled, emptyAssembly] = [await compiled("empty"), assembled("empty")];
  const figures = [];
  for (const name of names) {
    const ours = costOf(await compiled(name), emptyCompiled.words);
    const assembly = costOf(assembled(name), emptyAssembly.words);
    const cycles = geometricMean(ours.cycles.map((count, at) => count / assembly.cycles[at]));
    figures.push({ name, compiled: ours, assembly, cycles, words: ours.words / assembly.words });
  }
  return figures;
}

/** As a Markdown table. */
export function codeReport(figures: KernelFigures[]): string {
  const ratio = (value: number) => value.toFixed(2);
  const usual = ({ cycles }: Cost) => Math.round(geometricMean(cycles));
  const rows = figures.map(({ name, compiled: ours, assembly, cycles, words }) => {
    const agrees = ours.outputs.join() === assembly.outputs.join();
    const label = agrees ? name : `${name} (WRONG OUTPUT)`;
    return [
      label,
      usual(ours),
      usual(assembly),
      ratio(cycles),
      ours.words,
      assembly.words,
      ratio(words),
    ];
  });
  const mean = (key: "cycles" | "words") => ratio(geometricMean(figures.map((row) => row[key])));
  return [
    ["kernel", "cycles", "assembly", "ratio", "words", "assembly", "ratio"],
    ["---", ...Array(6).fill("--:")],
    ...rows,
    ["geometric mean", "", "", mean("cycles"), "", "", mean("words")],
  ]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log(codeReport(await measureKernels()));
