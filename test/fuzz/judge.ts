// Builds a program in debug and in release, runs both, and compares them with an oracle.

import type { Library } from "../../lang/library.ts";
import type { FaultCode } from "../../runtime/fault.ts";
import type { Firmware } from "../../runtime/machine.ts";
import { tryCompile } from "../support/firmware.ts";
import type { Leaves } from "./reduce.ts";
import { print, type Tree } from "./tree.ts";

interface Said {
  readonly code: string;
  readonly message: string;
}

export interface Run {
  readonly shown: string;
  readonly fault?: Said;
  readonly warnings: readonly Said[];
}

/** What a program must show, or why that cannot be said. */
export type Expectation = { readonly expected: string } | { readonly doubt: string };

export interface Oracle {
  readonly library: Library;
  readonly leaves: Leaves;
  /** It models all that the chip does, so no diagnostic excuses a difference. */
  readonly isExact: boolean;
  withHarness(body: string): string;
  expect(program: Tree): Promise<Expectation>;
  /** `expected` tells how much of an endless output to wait for. */
  run(firmware: Firmware, expected: string): Run;
}

export const OUTCOMES = [
  "agreed",
  "refused",
  "warned and agreed",
  "warned and differed",
  "skipped",
  "silently different",
  "crashed",
] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Verdict {
  readonly outcome: Outcome;
  /** A diagnostic's code, or the like. It is the same for a smaller program with the same trouble. */
  readonly cause: string;
  /** What sets it apart from others with that cause, in the counts. */
  readonly circumstance?: string;
  /** The build that it is about, if it is about one. */
  readonly release?: boolean;
  readonly expected?: string;
  readonly actual?: string;
  readonly message?: string;
}

export function isFailure({ outcome }: Verdict): boolean {
  return outcome === "silently different" || outcome === "crashed";
}

/** These warnings do not say that the program differs from JavaScript, so they excuse nothing. */
const ADVICE = new Set(["unused", "never-yields"]);

/** No program can cause these: the compiler made bad code. */
const CHIP_FAULTS: ReadonlySet<string> = new Set<FaultCode>([
  "stack-overflow",
  "stack-underflow",
  "pointer-overwritten",
  "missing-page",
  "not-code",
  "outside-rom",
  "unknown-value",
]);

interface BuildOptions {
  readonly release: boolean;
  readonly verify: boolean;
}

/** The debug build, then the release build. */
export function bothBuilds(verify = true): BuildOptions[] {
  return [false, true].map((release) => ({ release, verify }));
}

export async function judge(
  program: Tree,
  oracle: Oracle,
  builds = bothBuilds(),
): Promise<Verdict> {
  const expectation = await oracle.expect(program);
  if ("doubt" in expectation) return { outcome: "skipped", cause: expectation.doubt };
  return judgeText(print(program, "firmware"), expectation.expected, oracle, builds);
}

export async function judgeText(
  body: string,
  expected: string,
  oracle: Oracle,
  builds = bothBuilds(),
): Promise<Verdict> {
  const source = oracle.withHarness(body);
  let warned: Verdict | undefined;
  for (const options of builds) {
    const { release } = options;
    const found = await judgeBuild(source, options, expected, oracle);
    const verdict = { ...found, release, expected };
    // A debug run's warning speaks for the release build too.
    if (warned && verdict.outcome === "silently different")
      return {
        ...verdict,
        ...warned,
        outcome: "warned and differed",
        release,
        actual: found.actual,
      };
    if (verdict.outcome === "warned and agreed") warned ??= verdict;
    else if (verdict.outcome !== "agreed") return verdict;
  }
  return warned ?? { outcome: "agreed", cause: "" };
}

async function judgeBuild(
  source: string,
  { release, verify }: BuildOptions,
  expected: string,
  { isExact, library, run }: Oracle,
): Promise<Verdict> {
  try {
    const { build, diagnostics } = await tryCompile(source, { release, verify, library });
    if (!build) {
      const { code, message } = diagnostics.find(({ severity }) => severity === "error")!;
      const isWrong = isExact && code !== "out-of-ram";
      return { outcome: isWrong ? "crashed" : "refused", cause: code, message };
    }
    const { shown: actual, fault, warnings } = run(build, expected);
    if (fault) {
      const isWrong = isExact || release || CHIP_FAULTS.has(fault.code);
      const outcome = isWrong ? "crashed" : "warned and differed";
      return { outcome, cause: `fault ${fault.code}`, actual, message: fault.message };
    }
    const agrees = actual === expected;
    const said = [...diagnostics, ...warnings].find(({ code }) => !isExact && !ADVICE.has(code));
    if (!said && agrees) return { outcome: "agreed", cause: "" };
    if (!said)
      return { outcome: "silently different", cause: release ? "release" : "debug", actual };
    const outcome = agrees ? "warned and agreed" : "warned and differed";
    return { outcome, cause: said.code, actual, message: said.message };
  } catch (error) {
    const { message, stack } = error as Error;
    const cause = message.split("\n")[0].replaceAll(/\d+/g, "N").slice(0, 100);
    return { outcome: "crashed", cause, message: stack };
  }
}
