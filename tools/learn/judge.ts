// Tries an answer in each trial of its lesson's check. No Node API: the playground uses it too.
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import type { SoundCache } from "../../compiler/sound/cache.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { FileSystem } from "../../lang/files.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import type { Scenario } from "../../runtime/inputs/scenario.ts";
import { type LoadedProgram, loadProgram, type LoadResult } from "../host/load.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { folderOf } from "../host/paths.ts";
import { listOf, t } from "../texts/texts.ts";
import type { Files } from "../web/project.ts";
import { ASSERTION_FAILS, faultOrReset, RUNS } from "./check/chip-rules.ts";
import { type Comparison, comparisonOf, describeInputs } from "./check/comparison.ts";
import { Dice } from "./check/dice.ts";
import type { Trial } from "./check/parse-check.ts";
import type { Bench, Breach } from "./check/rule.ts";
import { matchRule } from "./check/rules.ts";
import { Run } from "./check/run.ts";
import { drawScenario, inputsUsed } from "./check/scenario.ts";
import { risesOf } from "./check/signals.ts";
import { CourseError, endingOf, givenFiles, type Lesson } from "./lesson.ts";

export interface Mismatch {
  /** The number of the task's sentence that was broken. A fault belongs to none. */
  readonly sentence?: number;
  /** What was done to the toy, in words; empty if nothing was. */
  readonly given: string;
  readonly expected: string;
  readonly happened: string;
  readonly timeline?: Comparison;
}

/** What repeats a failed run. */
export interface Replay {
  readonly scenario: Scenario;
  readonly program: LoadedProgram;
  /** The check's own files, which stood in for the learner's. */
  readonly files: Files;
}

export interface Verdict {
  readonly passed: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if it passed, or did not build. */
  readonly mismatch?: Mismatch;
  readonly replay?: Replay;
  readonly remark?: string;
}

/** Judges answers to one lesson, and builds the lesson's own programs only once for them all. */
export class Judge {
  private readonly builds = new Map<string, Promise<LoadResult>>();

  constructor(
    private readonly lesson: Lesson,
    private readonly soundCache?: SoundCache,
  ) {}

  /** Builds `entry` from `answer`, and tries it on inputs that the seed chooses. */
  async verdictOn(
    answer: FileSystem,
    seed: number,
    entry: string = this.lesson.file,
  ): Promise<Verdict> {
    const { lesson, soundCache } = this;
    const dice = new Dice(seed);
    const build = (swaps: Files, release: boolean): Promise<LoadResult> => {
      const beside = Object.entries({ ...givenFiles(lesson), ...swaps }).map(([path, contents]) => [
        folderOf(entry) + path,
        contents,
      ]);
      const files = overlay(memoryFiles(Object.fromEntries(beside)), answer);
      return loadProgram(entry, { files, release, soundCache });
    };
    const plain = await build({}, false);
    const { diagnostics } = plain;
    if (!plain.program) return { passed: false, diagnostics };

    let remark: string | undefined;
    for (const trial of lesson.trials)
      for (let round = 0; round < trial.runs; round++) {
        const swaps = this.drawSwaps(trial, dice);
        const built = trial.swaps.length > 0 ? await build(swaps, false) : plain;
        const { program } = built;
        if (!program) return { passed: false, diagnostics: built.diagnostics };
        const runSeed = dice.between(0, 2 ** 31);
        const start = (firmware: LoadedProgram): Run => runOf(firmware, trial, round, runSeed);
        const runOwn = (path: string, release: boolean): Promise<Run> =>
          this.runOwn(path, swaps, release, start);
        const startAgain = (firmware: LoadedProgram): Run =>
          runOf(firmware, trial, round, runSeed + 1);
        const solution = `solution${endingOf(lesson)}`;
        let model: Promise<Run> | undefined;
        let bench: Bench;
        try {
          bench = {
            run: start(program),
            model: () => (model ??= runOwn(solution, false)),
            again: () => ({
              run: startAgain(program),
              model: () => this.runOwn(solution, swaps, false, startAgain),
            }),
            rival: (path) => runOwn(path, true),
            release: async () => (await build(swaps, true)).program,
            remark: (text) => (remark = text),
          };
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          const expected = t("check.inputs", { names: listOf(inputsUsed(lesson.trials)) });
          const mismatch = { given: "", expected, happened: error.message.replace(/\.$/, "") };
          return { passed: false, diagnostics, mismatch };
        }
        const mismatch = await mismatchIn(trial, bench);
        if (!mismatch) continue;
        const files = { ...givenFiles(lesson), ...swaps };
        const replay = { scenario: bench.run.scenario, program, files };
        return { passed: false, diagnostics, mismatch, replay };
      }
    return { passed: true, diagnostics, remark };
  }

  private drawSwaps({ swaps }: Trial, dice: Dice): Files {
    const drawn = swaps.map(({ from, as }) => {
      const contents = this.lesson.folder[from];
      return [as, typeof contents === "string" ? dice.fill(contents) : contents];
    });
    return Object.fromEntries(drawn);
  }

  /** Runs a program of the lesson's own. If that cannot be done, the course is at fault. */
  private async runOwn(
    path: string,
    swaps: Files,
    release: boolean,
    start: (program: LoadedProgram) => Run,
  ): Promise<Run> {
    const { lesson, soundCache, builds } = this;
    const files = memoryFiles({ ...lesson.folder, ...givenFiles(lesson), ...swaps });
    const build = (): Promise<LoadResult> => loadProgram(path, { files, release, soundCache });
    const isPlain = Object.keys(swaps).length === 0;
    if (isPlain && !builds.has(path)) builds.set(path, build());
    const { program, diagnostics } = await (isPlain ? builds.get(path)! : build());
    const error = diagnostics.find(({ severity }) => severity === "error");
    if (!program)
      throw new CourseError(`${lesson.id}/${path} does not build: ${error?.message}`, error?.help);
    try {
      return start(program);
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      throw new CourseError(`${lesson.id}/check.txt: ${thrown.message}`, thrown.help);
    }
  }
}

/** The same seed draws the same numbers for the learner's program as for the solution. */
function runOf(program: LoadedProgram, { inputs }: Trial, round: number, seed: number): Run {
  const findRise = (pin: string, soFar: Scenario): number | undefined => {
    const [ms] = risesOf(new Run(program, soFar).signal(pin));
    return ms === undefined ? undefined : Math.round(ms * CYCLES_PER_MS);
  };
  return new Run(program, drawScenario(inputs, round, new Dice(seed), findRise));
}

async function mismatchIn({ rules }: Trial, bench: Bench): Promise<Mismatch | undefined> {
  const { run } = bench;
  const report = async (breach: Breach, sentence?: number): Promise<Mismatch> => ({
    sentence,
    given: describeInputs(run.scenario),
    expected: breach.expected,
    happened: breach.happened,
    timeline: comparisonOf(breach, run, await bench.model()),
  });
  const hasOwnRule = rules.some(({ text }) => text === RUNS || text === ASSERTION_FAILS);
  const fault = hasOwnRule ? undefined : faultOrReset(run);
  if (fault) return report(fault);
  for (const { sentence, text } of rules) {
    const { rule, words } = matchRule(text)!;
    const breach = await rule.test(bench, words);
    if (breach) return report(breach, sentence);
  }
  return undefined;
}

function overlay(top: FileSystem, bottom: FileSystem): FileSystem {
  return {
    resolve: (written, from) => top.resolve(written, from) ?? bottom.resolve(written, from),
    read: (path) => (top.resolve(path) === path ? top : bottom).read(path),
    siblings: (written, from) => bottom.siblings(written, from),
  };
}
