// Makes one array of the things that a run-time index chooses among: the rows of a nested array, or
// one field of each object in a list. A `switch` with an access in each arm becomes one access.

import { RAM_NIBBLES } from "../../../chip/parts.ts";
import type { Block, Instruction, IrProgram, Operand } from "../../ir/ir.ts";
import type { RamArray, Variable } from "../../ir/ir.ts";
import { constant, destOf, forEachStorage, replaceUses, successorsOf } from "../../ir/visit.ts";
import { cloneStep, forEachStep, jump, sameOperand, sameType, setDest } from "../edit.ts";
import { append } from "../../lists-by-key.ts";
import { type Step, temporary, wholeNibbles } from "../edit.ts";

/** Choosing between two variables is as quick as indexing. */
const FEWEST_VARIABLES = 3;

type Member = Variable | RamArray;

interface Group {
  readonly members: readonly Member[];
  readonly array: RamArray;
}

const lengthOf = (member: Member): number => (member.kind === "array" ? member.length : 1);

/** It reads the IR as the elaborator left it. True if it made an array. */
export function gatherSelections(program: IrProgram): boolean {
  const { mentions, unfit, fills } = survey(program);
  const groups = new Map<Member, Group>();
  for (const { blocks } of program.functions)
    for (const block of blocks) {
      const exit = block.terminator;
      if (exit.op !== "switch" || !exit.isSelection) continue;
      const arms = successorsOf(exit);
      // Each access reads the index again, so only an arm's last step may change it.
      if (arms[0].instructions.slice(0, -1).some((step) => destOf(step) === exit.value)) continue;
      const members = membersOf(arms, mentions);
      if (!members || members.some((member) => unfit.has(member))) continue;
      const group =
        groups.get(members[0]) ??
        (areFilledAlike(members, fills) ? newGroup(members, groups) : undefined);
      const isThisGroup = (member: Member, at: number): boolean => member === group?.members[at];
      if (!members.every(isThisGroup)) continue;
      const steps = arms[0].instructions.map(cloneStep);
      block.instructions.push(
        ...steps.flatMap((step) => redirect(step, groups, exit.value, members[0])),
      );
      block.terminator = jump(successorsOf(arms[0].terminator)[0], exit.origin);
    }
  if (groups.size === 0) return false;
  for (const { blocks } of program.functions)
    for (const block of blocks) {
      block.instructions = block.instructions.flatMap((step) => redirect(step, groups));
      block.instructions.push(
        ...(redirect(block.terminator, groups).slice(0, -1) as Instruction[]),
      );
    }
  return true;
}

interface Survey {
  /** The blocks that name each variable and array. */
  readonly mentions: Map<Member, Set<Block>>;
  /** What must stay as it is. */
  readonly unfit: Set<Member>;
  /** For each fill of an array, the first of the run of fills with one value that it is part of. */
  readonly fills: Map<Member, Instruction[]>;
}

function survey(program: IrProgram): Survey {
  const fills = new Map<Member, Instruction[]>();
  let run: Extract<Instruction, { op: "fill" }> | undefined;
  const mentions = new Map<Member, Set<Block>>();
  const unfit = new Set<Member>(program.functions.flatMap((fn) => fn.parameters));
  for (const fn of program.functions)
    forEachStep(fn, (step, block) => {
      if (step.op !== "fill") run = undefined;
      else
        append(fills, step.array, (run = run && sameOperand(run.value, step.value) ? run : step));
      forEachStorage(step, (storage) => {
        mentions.set(storage, (mentions.get(storage) ?? new Set<Block>()).add(block));
        const { shared, uninitialised, fixedAt } = storage;
        if (shared || uninitialised || fixedAt !== undefined || step.op === "asm")
          unfit.add(storage);
      });
    });
  return { mentions, unfit, fills };
}

/** Whether the rows are only ever filled all together, so that one fill will do. */
function areFilledAlike(members: Member[], fills: Survey["fills"]): boolean {
  const [first, ...others] = members.map((member) => fills.get(member) ?? []);
  return others.every(
    (runs) => runs.length === first.length && runs.every((run, at) => run === first[at]),
  );
}

/** The one thing in which the arms differ, for each arm, if they only copy, load and store. */
function membersOf(arms: Block[], mentions: ReadonlyMap<Member, Set<Block>>): Member[] | undefined {
  const [first] = arms;
  const isOwn = (thing: unknown): boolean =>
    !(thing as Member).declaration && mentions.get(thing as Member)?.size === 1;
  const members = arms.slice(1).map((arm) => {
    const [exit, firstExit] = [arm.terminator, first.terminator];
    if (exit.op !== "jump" || firstExit.op !== "jump" || exit.target !== firstExit.target)
      return undefined;
    if (arm.instructions.length !== first.instructions.length) return undefined;
    const twins = new Map<Part, Part>();
    for (const [at, step] of arm.instructions.entries()) {
      const [ours, theirs] = [partsOf(first.instructions[at]), partsOf(step)];
      if (!ours || !theirs || step.op !== first.instructions[at].op) return undefined;
      for (const [place, part] of ours.entries()) {
        if (!isAlike(part, theirs[place]) || (twins.get(part) ?? theirs[place]) !== theirs[place])
          return undefined;
        if (part.kind === "variable" || part.kind === "array") twins.set(part, theirs[place]);
      }
    }
    const differing = [...twins].filter(([a, b]) => a !== b && !(isOwn(a) && isOwn(b)));
    const isOneToOne = new Set(twins.values()).size === twins.size;
    return differing.length === 1 && isOneToOne ? (differing[0] as Member[]) : undefined;
  });
  const leader = members[0]?.[0];
  if (!leader || members.some((pair) => pair?.[0] !== leader)) return undefined;
  return [leader, ...members.map((pair) => pair![1])];
}

type Part = Operand | RamArray;

function partsOf(step: Instruction): Part[] | undefined {
  if (step.op === "copy") return [step.dest, step.a];
  if (step.op === "store") return [step.array, step.index, step.value];
  if (step.op !== "load" || step.array.kind !== "array") return undefined;
  return [step.dest, step.array, step.index];
}

function isAlike(a: Part, b: Part): boolean {
  if (a.kind === "array")
    return b.kind === "array" && sameType(a.type, b.type) && a.length === b.length;
  if (a.kind === "variable") return b.kind === "variable" && sameType(a.type, b.type);
  return b.kind !== "array" && sameOperand(a, b);
}

function newGroup(members: Member[], groups: Map<Member, Group>): Group | undefined {
  const [first] = members;
  const length = members.length * lengthOf(first);
  if (first.kind === "variable" && members.length < FEWEST_VARIABLES) return undefined;
  if (new Set(members).size < members.length || length > RAM_NIBBLES) return undefined;
  if (members.some((member) => groups.has(member))) return undefined;
  const name = first.name.replace("[0]", "[]");
  const declaration = first.declaration && {
    ...first.declaration,
    name: first.declaration.name.replace("[0]", "[]"),
    typeText: `${first.declaration.typeText}[${members.length}]`,
  };
  const group: Group = {
    members,
    array: { kind: "array", name, type: first.type, length, declaration },
  };
  for (const member of members) groups.set(member, group);
  return group;
}

/** The step, with what it needs before and after to reach members through their arrays. */
function redirect<T extends Step>(
  step: T,
  groups: ReadonlyMap<Member, Group>,
  chooser?: Operand,
  chosen?: Member,
): (T | Instruction)[] {
  const { origin } = step;
  const before: Instruction[] = [];
  const after: Instruction[] = [];
  const indexOf = (member: Member, within: Operand): Operand => {
    const { members, array } = groups.get(member)!;
    const position = member === chosen ? chooser! : constant(members.indexOf(member));
    const [start, dest] = ["row", "index"].map((name) =>
      temporary(name, wholeNibbles(BigInt(array.length - 1))),
    );
    before.push(
      { op: "mul", dest: start, a: position, b: constant(lengthOf(member)), origin },
      { op: "add", dest, a: start, b: within, origin },
    );
    return dest;
  };
  const isRedirected = (member: Member): boolean =>
    chosen ? member === chosen : groups.has(member);
  replaceUses(step, (operand) => {
    if (operand.kind !== "variable" || !isRedirected(operand)) return operand;
    const dest = temporary("element", operand.type);
    const index = indexOf(operand, constant(0));
    before.push({ op: "load", dest, array: groups.get(operand)!.array, index, origin });
    return dest;
  });
  const dest = destOf(step);
  if (dest && isRedirected(dest)) {
    const value = temporary("element", dest.type);
    setDest(step, value);
    after.push({
      op: "store",
      array: groups.get(dest)!.array,
      index: indexOf(dest, constant(0)),
      value,
      origin,
    });
  }
  const access: Step = step;
  if (
    (access.op === "load" || access.op === "store") &&
    access.array.kind === "array" &&
    isRedirected(access.array)
  ) {
    access.index = indexOf(access.array, access.index);
    access.array = groups.get(access.array)!.array;
  }
  if (access.op === "fill" && isRedirected(access.array)) {
    const { members, array } = groups.get(access.array)!;
    return access.array === members[0] ? [...before, { ...access, array }] : [];
  }
  return [...before, step, ...after];
}
