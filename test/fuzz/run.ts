// `npm run fuzz`: judges many generated programs, counts the outcomes and saves the failures, reduced.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { asItIs, type Finding } from "./finding.ts";
import { GENERATORS } from "./generators.ts";
import { isFailure, type Verdict } from "./judge.ts";
import { shareOut, startThreads, type Thread } from "./pool.ts";
import { Tally } from "./tally.ts";
import { featuresOf, print } from "./tree.ts";

const REPORT_EVERY = 1000;
const SECONDS_TO_JUDGE = 15;
const SECONDS_TO_REDUCE = 90;

function whole(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function positive(text: string): number {
  if (whole(text) === 0) throw new InvalidArgumentError("It must be 1 or more.");
  return whole(text);
}

const names = Object.keys(GENERATORS);
const options = new Command("npm run fuzz --")
  .addOption(new Option("--generator <names...>", "which to run").choices(names).default(names))
  .option("--from <n>", "the first program's number", whole, 0)
  .option("--count <n>", "how many programs of each generator", whole, 500)
  .option("--size <n>", "for a grammar, in place of --count: every program up to this size", whole)
  .option("--step <n>", "take one number in so many, to sample a grammar", positive, 1)
  .option("--jobs <n>", "how many threads", positive, availableParallelism())
  .option("--verify-every <n>", "run the verifiers on one program in so many", positive, 1)
  .option("--reduce <n>", "the most programs of each generator to reduce", whole, 10)
  .option("--diagnostics", "also reduce one program for each cause of a refusal or a warning")
  .option("--keep <folder>", "where the reduced programs go", "build/fuzz")
  .option("--print", "print the programs, and run none")
  .option("--replay <files...>", "judge saved programs again, and generate none")
  .parse()
  .opts<{
    generator: string[];
    from: number;
    count: number;
    size?: number;
    step: number;
    jobs: number;
    verifyEvery: number;
    reduce: number;
    diagnostics?: true;
    keep: string;
    print?: true;
    replay?: string[];
  }>();

interface Suspect {
  readonly index: number;
  readonly verdict: Verdict;
}

function indexesOf(name: string): number[] {
  const { from, count, size, step } = options;
  const end =
    (size === undefined ? undefined : GENERATORS[name].grammar?.countUpTo(size)) ??
    from + count * step;
  return Array.from({ length: Math.ceil((end - from) / step) }, (_, at) => from + at * step);
}

function crashed({ message }: Error): Verdict {
  return { outcome: "crashed", cause: message };
}

async function replay(thread: Thread, path: string): Promise<void> {
  const verdict = await thread
    .run(SECONDS_TO_JUDGE, "replay", readFileSync(path, "utf8"))
    .catch(crashed);
  const { outcome, cause, actual } = verdict;
  console.log(`${path}: ${[outcome, cause && `(${cause})`, actual].filter(Boolean).join(" ")}`);
  if (isFailure(verdict)) process.exitCode = 1;
}

async function search(name: string): Promise<void> {
  const tally = new Tally();
  const suspects: Suspect[] = [];
  const start = performance.now();
  await shareOut(threads, indexesOf(name), async (thread, index) => {
    const verdict = await thread
      .run(SECONDS_TO_JUDGE, "judgeProgram", name, index, index % options.verifyEvery === 0)
      .catch(crashed);
    tally.add(index, verdict);
    const isSaid = verdict.outcome !== "agreed" && verdict.outcome !== "skipped";
    if (isFailure(verdict) || (isSaid && options.diagnostics)) suspects.push({ index, verdict });
    if (tally.total % REPORT_EVERY === 0)
      console.error(`${name}: ${[`${tally.total} so far`, ...tally.complaints(0)].join(", ")}`);
  });
  const rate = (tally.total / (performance.now() - start)) * 1000;
  console.log(
    `${name}: ${tally.total} programs from ${options.from}, ${rate.toFixed(1)} a second\n${tally}`,
  );
  await keepKinds(name, suspects);
  const complaints = tally.complaints(GENERATORS[name].floor);
  console.log(
    complaints.length === 0 ? `${name} passes.\n` : `${name} FAILS: ${complaints.join(", ")}.\n`,
  );
  if (complaints.length > 0) process.exitCode = 1;
}

/**
 * Reducing takes a hundred builds or so. The shortest programs go first, and one that has all the
 * features of a kind that is already known is put down to that kind.
 */
async function keepKinds(name: string, suspects: Suspect[]): Promise<void> {
  const kinds: {
    trouble: string;
    features: readonly string[];
    pass?: string;
    path: string;
    count: number;
  }[] = [];
  const measured = suspects.map((suspect) => {
    const program = GENERATORS[name].program(suspect.index);
    return { ...suspect, features: featuresOf(program), size: print(program, "firmware").length };
  });
  let [started, left] = [0, 0];
  await shareOut(
    threads,
    measured.toSorted((a, b) => a.size - b.size),
    async (thread, { index, verdict, features }) => {
      const trouble = `${verdict.outcome} (${verdict.cause})`;
      const isSilent = verdict.outcome === "silently different";
      const isKnown = (has: readonly string[]): boolean => {
        const known = kinds.find(
          (kind) =>
            kind.trouble === trouble &&
            (!isSilent || kind.features.every((each) => has.includes(each))),
        );
        return known !== undefined && ++known.count > 0;
      };
      if (isKnown(features)) return;
      if (started++ >= options.reduce) return void left++;
      const unreduced = (): Promise<Finding> => asItIs(name, index, verdict);
      // A program that never came back has no answer yet.
      const finding =
        verdict.expected === undefined
          ? await unreduced()
          : await thread
              .run(SECONDS_TO_REDUCE, "investigate", name, index, verdict)
              .catch(unreduced);
      if (isKnown(finding.features)) return;
      const path = join(
        options.keep,
        `${verdict.outcome.replaceAll(" ", "-")}-${name}-${index}.txt`,
      );
      mkdirSync(options.keep, { recursive: true });
      writeFileSync(path, finding.text);
      kinds.push({ ...finding, trouble, path, count: 1 });
    },
  );
  for (const { trouble, features, pass, path, count } of kinds)
    console.log(
      `${path}: ${count} ${trouble} with ${features.join(", ")}${pass ? `; at fault: ${pass}` : ""}`,
    );
  if (left > 0) console.log(`${left} more were not reduced.`);
}

const threads = options.print ? [] : startThreads(options.jobs);
await shareOut(threads, options.replay ?? [], replay);
for (const name of options.replay ? [] : options.generator) {
  const { oracle, program } = GENERATORS[name];
  if (!options.print) await search(name);
  else
    for (const index of indexesOf(name))
      console.log(`// ${name} ${index}\n${oracle.withHarness(print(program(index), "firmware"))}`);
}
await Promise.all(threads.map((thread) => thread.close()));
