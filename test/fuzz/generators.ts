// The generators, by the names that `npm run fuzz` takes.

import { generateProgram } from "./arithmetic/generate.ts";
import { BIG_INT } from "./arithmetic/oracle.ts";
import { change } from "./changes.ts";
import { bothBuilds, judge, type Oracle, type Verdict } from "./judge.ts";
import { NODE } from "./oracle/chip.ts";
import { AWAITS, CONTROL, OBJECTS } from "./small/grammars.ts";
import type { Grammar } from "./small/grammar.ts";
import { generateStructure } from "./structure/generate.ts";
import type { Tree } from "./tree.ts";

export interface Generator {
  readonly oracle: Oracle;
  /** The least share of its programs, not counting the skipped ones, that must agree without a word. */
  readonly floor: number;
  /** Present if it numbers all the programs of a grammar. */
  readonly grammar?: Grammar;
  program(index: number): Tree;
  /** Present if there is more to it than judging the program. */
  judge?(index: number, verify: boolean): Promise<Verdict>;
}

function everyProgram(grammar: Grammar, floor: number): Generator {
  return { oracle: NODE, floor, grammar, program: (index) => grammar.program(index) };
}

/** Apart from the seeds that the generator of structure usually gets. */
const originalOf = (index: number): Tree => generateStructure(~index);

/** Node's answer to the original is the one to give. A diagnostic that the change brings is named so. */
async function judgeChange(index: number, verify: boolean): Promise<Verdict> {
  const original = originalOf(index);
  const { name, changed } = change(original, index);
  const before = await NODE.expect(original);
  if ("doubt" in before) return { outcome: "skipped", cause: before.doubt };
  const verdict = await judge(changed, NODE, bothBuilds(verify));
  if (verdict.expected !== undefined && verdict.expected !== before.expected)
    return { outcome: "skipped", cause: "the change matters to Node" };
  const isSaid = verdict.outcome === "refused" || verdict.outcome.startsWith("warned");
  const isNew =
    isSaid && (await judge(original, NODE, [{ release: false, verify }])).outcome === "agreed";
  return isNew ? { ...verdict, circumstance: `only with ${name}` } : verdict;
}

export const GENERATORS: Readonly<Record<string, Generator>> = {
  arithmetic: { oracle: BIG_INT, floor: 0.9, program: generateProgram },
  structure: { oracle: NODE, floor: 0.75, program: generateStructure },
  changes: {
    oracle: NODE,
    floor: 0.75,
    program: (index) => change(originalOf(index), index).changed,
    judge: judgeChange,
  },
  control: everyProgram(CONTROL, 0.9),
  objects: everyProgram(OBJECTS, 0.75),
  awaits: everyProgram(AWAITS, 0.7),
};

export function judgeProgram(name: string, index: number, verify = true): Promise<Verdict> {
  const generator = GENERATORS[name];
  return (
    generator.judge?.(index, verify) ??
    judge(generator.program(index), generator.oracle, bothBuilds(verify))
  );
}
