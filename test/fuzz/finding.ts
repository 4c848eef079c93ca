// Turns a program that went wrong into a small one, with both answers written above it.

import { format } from "prettier";
import { firstWrongPass } from "../support/blame.ts";
import { GENERATORS } from "./generators.ts";
import { bothBuilds, isFailure, judge, judgeText, type Oracle, type Verdict } from "./judge.ts";
import { reduce } from "./reduce.ts";
import { featuresOf, print, type Tree } from "./tree.ts";

export interface Finding {
  /** Those that are left after reduction. Findings with the same ones count as one kind. */
  readonly features: readonly string[];
  /** The program without its harness, below comments that `replay` reads. */
  readonly text: string;
  /** The first pass of the compiler after which it goes wrong. */
  readonly pass?: string;
}

export async function investigate(name: string, index: number, first: Verdict): Promise<Finding> {
  const { oracle, program } = GENERATORS[name];
  // Only a debug run can warn, so a release build is never judged alone.
  const builds = bothBuilds(first.outcome === "crashed").slice(0, first.release ? 2 : 1);
  let verdict = first;
  const reduced = await reduce(program(index), oracle.leaves, async (candidate) => {
    const found = await judge(candidate, oracle, builds);
    const isSame = found.outcome === first.outcome && found.cause === first.cause;
    if (isSame) verdict = found;
    return isSame;
  });
  const pass = isFailure(verdict) ? await passAtFault(reduced, oracle, verdict) : undefined;
  return { ...(await write(name, index, reduced, verdict, pass)), pass };
}

/** Gives nothing for a crash of the compiler, whose stack says more. */
function passAtFault(
  program: Tree,
  oracle: Oracle,
  { release = false, expected = "" }: Verdict,
): Promise<string | undefined> {
  return firstWrongPass(oracle.withHarness(print(program, "firmware")), release, (build) => {
    const { shown, fault } = oracle.run(build, expected);
    return shown === expected && !fault;
  }).catch(() => undefined);
}

/** For a program that hangs the compiler, which is too slow to reduce. */
export async function asItIs(name: string, index: number, verdict: Verdict): Promise<Finding> {
  const { oracle, program } = GENERATORS[name];
  const whole = program(index);
  return write(name, index, whole, { ...verdict, ...(await oracle.expect(whole)) });
}

async function write(
  name: string,
  index: number,
  program: Tree,
  verdict: Verdict,
  pass?: string,
): Promise<Finding> {
  const { outcome, cause, release, expected, actual, message } = verdict;
  const facts = [
    `generator: ${name}`,
    `expected: ${expected}`,
    ...(actual === undefined ? [] : [`the chip: ${actual}`]),
    `Program ${index}, in a ${release ? "release" : "debug"} build: ${outcome} (${cause}).`,
    ...(pass ? [`At fault: ${pass}.`] : []),
    ...(message?.split("\n").slice(0, 8) ?? []),
  ];
  const text = facts.map((fact) => `// ${fact}\n`).join("") + print(program, "firmware");
  const style = { parser: "typescript", printWidth: 100, objectWrap: "collapse" } as const;
  return { features: featuresOf(program), text: await format(text, style) };
}

/** Judges a saved finding again. */
export function replay(text: string): Promise<Verdict> {
  const [, name, expected] = /^\/\/ generator: (\w+)\n\/\/ expected: ?(.*)/.exec(text) ?? [];
  if (!Object.hasOwn(GENERATORS, name))
    throw new Error("A finding starts with `// generator: NAME` and `// expected: OUTPUT`.");
  return judgeText(text, expected, GENERATORS[name].oracle);
}
