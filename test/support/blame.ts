// Finds the pass that makes a program go wrong, by building it with fewer and fewer passes.

import type { Build } from "../../compiler/compile.ts";
import { VerifierError } from "../../compiler/passes.ts";
import { type Program, tryCompile } from "./firmware.ts";

export const NO_OPTIONAL_PASS = "the elaborator, or a pass that cannot be left out";

/**
 * Names the first pass after which `isRight` rejects the build, as in "fold-by-ranges (pass 9)".
 * With that number as `passLimit` the build is wrong, and with one less it is not. A pass that a
 * verifier catches is named without a number. Gives undefined if the whole build is right.
 *
 * With few passes a program is larger and slower, so `isRight` should not judge its timing.
 */
export async function firstWrongPass(
  program: Program,
  release: boolean,
  isRight: (build: Build) => boolean | Promise<boolean>,
): Promise<string | undefined> {
  const names: string[] = [];
  const judge = async (options): Promise<"right" | "wrong" | "unbuilt"> => {
    const { build } = await tryCompile(program, { release, ...options });
    if (!build) return "unbuilt";
    return (await isRight(build)) ? "right" : "wrong";
  };
  try {
    if ((await judge({ onPass: (name) => names.push(name) })) !== "wrong") return undefined;
  } catch (error) {
    if (error instanceof VerifierError) return error.pass;
    throw error;
  }

  // The build is wrong with `high` passes, and not known to be with `low`.
  let [low, high, isLowBuilt] = [-1, names.length, true];
  while (high - low > 1) {
    const passLimit = (low + high) >> 1;
    const verdict = await judge({ passLimit });
    if (verdict === "wrong") high = passLimit;
    else [low, isLowBuilt] = [passLimit, verdict === "right"];
  }
  if (high === 0) return NO_OPTIONAL_PASS;
  const doubt = isLowBuilt ? "" : ", or an earlier one: with fewer it does not fit the chip";
  return `${names[high - 1]} (pass ${high})${doubt}`;
}
