// Compares a generated program on the emulator with what JavaScript makes of it.

import { tryCompile } from "../support/firmware.ts";
import { shownBy, withHarness } from "./harness.ts";
import { expectedOutput } from "./reference.ts";
import { print, type Tree } from "./tree.ts";

export interface Failure {
  /** The same for a smaller program that fails in the same way. */
  readonly kind: string;
  readonly detail: string;
  readonly release: boolean;
  readonly expected: string;
}

/** "skipped": it runs too long, or really needs more RAM than the chip has. */
export type Verdict = "passed" | "skipped" | Failure;

export async function checkProgram(program: Tree, builds = [false, true]): Promise<Verdict> {
  const expected = await expectedOutput(program);
  if (expected === undefined) return "skipped";
  for (const release of builds) {
    const { kind, detail } = await outcomeOf(print(program, "firmware"), release);
    if (kind === "out-of-ram") return "skipped";
    if (kind !== "output" || detail !== expected) return { kind, detail, release, expected };
  }
  return "passed";
}

/** Of kind "output" if it built and ran to its end. */
export async function outcomeOf(
  body: string,
  release: boolean,
): Promise<{ kind: string; detail: string }> {
  try {
    const { build, diagnostics } = await tryCompile(withHarness(body), { release });
    if (!build) {
      const { code, message } = diagnostics.find(({ severity }) => severity === "error")!;
      return { kind: code, detail: message };
    }
    const detail = shownBy(build);
    return { kind: detail.split(" ")[1] ?? "output", detail };
  } catch (error) {
    const { message, stack } = error as Error;
    return { kind: `crash: ${message}`, detail: stack! };
  }
}
