// The whole path, in order: source, checked tree, IR, machine code, assembly, ROM.

import { findPart } from "../chip/parts.ts";
import { checkProgram } from "../lang/check/check-program.ts";
import type { CheckedProgram } from "../lang/check/program.ts";
import { type Diagnostic, Diagnostics } from "../lang/diagnostics.ts";
import type { FileSystem } from "../lang/files.ts";
import type { Library } from "../lang/library.ts";
import { generate } from "./codegen/generate.ts";
import { withConstants } from "./debug-constants.ts";
import { elaborate } from "./elaborate/elaborate.ts";
import { printProgram } from "./ir/print.ts";
import { link } from "./link/link.ts";
import type { Linked } from "./link/linked.ts";
import type { MachineProgram } from "./machine/machine.ts";
import { printMachineProgram } from "./machine/print.ts";
import { optimise } from "./optimise/optimise.ts";
import { Passes, type PassOptions } from "./passes.ts";
import { SoundImporter } from "./sound/assets.ts";
import { adviseOnSounds, type SoundBudget, soundBudget } from "./sound/budget.ts";
import type { SoundCache } from "./sound/cache.ts";
import { withMp3Decoder } from "./sound/formats/mp3.ts";

/** The forms between source and assembly that can be printed. */
export const STAGES = ["ir", "optimised", "machine"] as const;
export type Stage = (typeof STAGES)[number];

export interface CompileOptions extends PassOptions {
  readonly files: FileSystem;
  readonly library: Library;
  readonly release?: boolean;
  /** A part's name, which wins over `configure`. */
  readonly chip?: string;
  readonly soundCache?: SoundCache;
  /** Told how far the encoding of each sound is, from 0 to 1. */
  readonly onProgress?: (name: string, done: number) => void;
  /** The stages to print into `stages`. */
  readonly emit?: readonly Stage[];
  /** What the ROM is to call its flash image. */
  readonly flashName?: string;
  /** Asked before each stage after the elaborator. False ends with the diagnostics so far, and no build. */
  readonly goesOn?: () => boolean;
}

export interface Build extends Linked {
  readonly sound: SoundBudget;
  readonly stages: Partial<Record<Stage, string>>;
  /** For tools that relate the build to its source. */
  readonly checked: CheckedProgram;
  readonly machine: MachineProgram;
}

export interface Compilation {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there are errors, or if `goesOn` said no. */
  readonly build?: Build;
}

/** It is async only because the MP3 decoder is loaded on demand. */
export function compile(entryPath: string, options: CompileOptions): Promise<Compilation> {
  return withMp3Decoder(() => {
    let diagnostics = new Diagnostics();
    const attempt: Attempt = { savesRam: false, couldSaveRam: false };
    let build = runStages(entryPath, options, diagnostics, attempt);
    if (attempt.couldSaveRam && diagnostics.all.some(({ code }) => code === "out-of-ram")) {
      const frugal = new Diagnostics();
      build = runStages(entryPath, options, frugal, { ...attempt, savesRam: true });
      if (build) diagnostics = frugal;
    }
    return {
      diagnostics: inSourceOrder(diagnostics.all),
      build: diagnostics.hasErrors ? undefined : build,
    };
  });
}

/** A task for each round of a loop, and checks for overflow, may not fit. A warning replaces them. */
interface Attempt {
  readonly savesRam: boolean;
  couldSaveRam: boolean;
}

function runStages(
  entryPath: string,
  options: CompileOptions,
  diagnostics: Diagnostics,
  attempt: Attempt,
): Build | undefined {
  const { files, library, release = false, soundCache: cache, onProgress, flashName } = options;
  const { goesOn = () => true } = options;
  const stages: Build["stages"] = {};
  const show = (stage: Stage, print: () => string): void => {
    if (options.emit?.includes(stage)) stages[stage] = print();
  };

  const checked = checkProgram(entryPath, files, library, diagnostics);
  if (!checked) return undefined;

  const assets = new SoundImporter({ files, cache, onProgress });
  const chosen = options.chip === undefined ? undefined : findPart(options.chip);
  const { savesRam } = attempt;
  const elaborated = elaborate(checked, { release, part: chosen, assets, savesRam }, diagnostics);
  if (!elaborated || !goesOn()) return undefined;
  attempt.couldSaveRam = elaborated.couldSaveRam;
  const { part, parts } = elaborated;
  show("ir", () => printProgram(elaborated.program));

  const passes = new Passes(options);
  const ir = optimise(elaborated.program, { release }, diagnostics, passes);
  if (diagnostics.hasErrors || !goesOn()) return undefined;
  show("optimised", () => printProgram(ir));

  const machine = generate(ir, { release, part }, diagnostics, passes);
  if (diagnostics.hasErrors || !goesOn()) return undefined;
  show("machine", () => printMachineProgram(machine));

  const settings = {
    entry: checked.entry.file,
    release,
    part,
    parts,
    options: elaborated.options,
    flashName,
    adviseOnSounds,
  };
  const linked = link(machine, settings, diagnostics, passes);
  if (!linked) return undefined;
  const blocks = [...linked.dataBlocks.values(), ...linked.flashBlocks.map(({ block }) => block)];
  const sound = soundBudget(blocks, assets.activeChannels);
  const debugInfo = withConstants(linked.debugInfo, checked);
  return { ...linked, debugInfo, sound, stages, checked, machine };
}

/** Each stage finds its own, but the user reads from the top. */
function inSourceOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const paths = [...new Set(diagnostics.map(({ span }) => span?.file.path))];
  const fileOf = ({ span }: Diagnostic): number => paths.indexOf(span?.file.path);
  return diagnostics.toSorted(
    (a, b) => fileOf(a) - fileOf(b) || (a.span?.start ?? 0) - (b.span?.start ?? 0),
  );
}
