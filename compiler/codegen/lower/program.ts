// From the word-level IR to machine code that is right, but plain: the passes of improve/ tighten it.

import { INSTRUCTIONS } from "../../../chip/instructions.ts";
import type { Part } from "../../../chip/parts.ts";
import type { Diagnostics } from "../../../lang/diagnostics.ts";
import type { Instruction, IrFunction, IrProgram, RamArray, Table } from "../../ir/ir.ts";
import { type Range, rangeOfOperand, union, wrapRange } from "../../ir/ranges.ts";
import type { MachineFunction, MachineProgram, RamObject } from "../../machine/machine.ts";
import { Usage } from "../../ir/usage.ts";
import { type ArrayLayout, type ArrayUse, layOutArrays, placesOf } from "./array-layout.ts";
import { chooseCarriers, placesOfBits } from "./bit-arrays.ts";
import { lowerFunction } from "./function.ts";
import { Routines, type Signatures } from "./routines.ts";
import { layOutTables, type TableLayout } from "./tables.ts";
import { Variables } from "./variables.ts";
import { newCells, nibblesFor } from "./words.ts";

export interface Target {
  readonly release: boolean;
  readonly part: Part;
}

/** The main program, or the interrupt routine. They share no routine and no data pointer. */
export interface Side {
  readonly routines: Routines;
  readonly dataPointer: number;
}

export interface LoweredFunction {
  readonly code: MachineFunction;
  /** How many cells each parameter takes. */
  readonly widths: readonly number[];
  readonly resultRange?: Range;
}

/** What the lowering of every function shares. */
export interface Context extends Target {
  readonly diagnostics: Diagnostics;
  readonly usage: Usage;
  readonly variables: Variables;
  /** For packed booleans, the layout of their carrier. */
  readonly arrays: ReadonlyMap<RamArray, ArrayLayout>;
  readonly tables: ReadonlyMap<Table, TableLayout>;
  readonly functions: Map<IrFunction, LoweredFunction>;
  readonly signatures: Signatures;
  readonly assembly: Set<MachineFunction>;
  readonly assemblyObjects: Set<RamObject>;
}

export interface Lowered {
  readonly program: MachineProgram;
  readonly signatures: Signatures;
  /** Made for long operations, and worth inlining if only one place calls them. */
  readonly routines: ReadonlySet<MachineFunction>;
  /** One for each inline assembly statement; not in the program's list. */
  readonly assembly: ReadonlySet<MachineFunction>;
  readonly assemblyObjects: ReadonlySet<RamObject>;
}

export function lowerProgram(ir: IrProgram, target: Target, diagnostics: Diagnostics): Lowered {
  const usage = new Usage(ir, target.release);
  const variables = new Variables(usage, target.release);
  const survey = surveyOf(usage);
  const carriers = chooseCarriers(survey.arrays, variables, target.release);
  const arrays = layOutArrays(survey.arrays, variables);
  for (const [array, carrier] of carriers) {
    arrays.set(array, arrays.get(carrier)!);
    arrays.delete(carrier);
  }
  const context: Context = {
    release: target.release,
    part: target.part,
    diagnostics,
    usage,
    variables,
    arrays,
    tables: layOutTables(survey.tables),
    functions: new Map(),
    signatures: new Map(),
    assembly: new Set(),
    assemblyObjects: new Set(),
  };
  const mainPointers = Math.max(Number(survey.readsRom[0]), survey.namedPointers);
  const sides = [0, mainPointers].map((dataPointer) => ({
    routines: new Routines(context.signatures),
    dataPointer,
  }));
  for (const fn of usage.functions.keys()) declare(fn, context);
  for (const fn of usage.functions.keys())
    lowerFunction(fn, context, sides[Number(usage.interruptSide.has(fn))]);

  const routines = new Set(sides.flatMap((side) => side.routines.functions));
  const places: MachineProgram["places"] = new Map();
  for (const variable of variables.all())
    if (variable.declaration) places.set(variable, [variables.placeOf(variable)]);
  for (const { state } of ir.tasks) places.set(state, [variables.placeOf(state)]);
  for (const { selector } of ir.sharedCalls ?? [])
    places.set(selector, [variables.placeOf(selector)]);
  for (const [array, layout] of arrays)
    places.set(array, carriers.has(array) ? placesOfBits(array, layout) : placesOf(layout));
  const program: MachineProgram = {
    reset: context.functions.get(ir.reset)!.code,
    interrupt: ir.interrupt && context.functions.get(ir.interrupt)!.code,
    functions: [...[...context.functions.values()].map(({ code }) => code), ...routines],
    dataPointers: mainPointers + Number(survey.readsRom[1]),
    places,
    tasks: ir.tasks,
    constants: ir.constants,
  };
  const { signatures, assembly, assemblyObjects } = context;
  return { program, signatures, routines, assembly, assemblyObjects };
}

function declare(fn: IrFunction, { usage, variables, functions, signatures }: Context): void {
  const kind = fn.kind === "task" ? "plain" : fn.kind;
  const code: MachineFunction = { name: fn.name, kind, blocks: [], span: fn.span };
  const parameters = fn.parameters.map((parameter) =>
    usage.isLocal(parameter) && !usage.isOpaque(parameter) && !variables.packedBit(parameter)
      ? variables.cellsOf(parameter)
      : newCells(parameter.name, nibblesFor(variables.rangeOf(parameter))),
  );
  const returned = fn.blocks.flatMap(({ terminator }) => {
    const value = terminator.op === "return" && terminator.value;
    if (!value || !fn.result) return [];
    const range = value.kind === "variable" ? variables.rangeOf(value) : rangeOfOperand(value);
    return [wrapRange(range, fn.result)];
  });
  const resultRange = returned.length > 0 ? returned.reduce(union) : undefined;
  const results = resultRange ? newCells(`${fn.name}_result`, nibblesFor(resultRange)) : [];
  functions.set(fn, { code, widths: parameters.map((cells) => cells.length), resultRange });
  signatures.set(code, { parameters: parameters.flat(), results });
}

interface Survey {
  readonly arrays: Map<RamArray, ArrayUse>;
  readonly tables: Set<Table>;
  /** In the main program, and in the interrupt routine. */
  readonly readsRom: boolean[];
  /** How many data pointers the program uses by instructions of its own. */
  namedPointers: number;
}

function surveyOf(usage: Usage): Survey {
  const survey: Survey = {
    arrays: new Map(),
    tables: new Set(),
    readsRom: [false, false],
    namedPointers: 0,
  };
  const useOf = (array: RamArray): ArrayUse => {
    if (!survey.arrays.has(array)) survey.arrays.set(array, { indexed: false, inAssembly: false });
    return survey.arrays.get(array)!;
  };
  for (const fn of usage.functions.keys()) {
    const side = Number(usage.interruptSide.has(fn));
    for (const step of fn.blocks.flatMap((block) => block.instructions)) {
      const storage = "array" in step ? step.array : "table" in step ? step.table : undefined;
      if (storage?.kind === "table") survey.tables.add(storage);
      if (storage?.kind === "table" || step.op === "readRom") survey.readsRom[side] = true;
      if (storage?.kind === "array")
        useOf(storage).indexed ||= "index" in step && step.index.kind !== "constant";
      if (step.op === "asm")
        for (const operand of step.operands)
          if (operand.kind === "array") useOf(operand).inAssembly = true;
      survey.namedPointers = Math.max(survey.namedPointers, pointersNamedBy(step));
    }
  }
  return survey;
}

/** Inline assembly is taken to use DPR0, or the pointer that it selects with a literal. */
function pointersNamedBy(step: Instruction): number {
  if (step.op === "chip") {
    const { reads, writes } = INSTRUCTIONS[step.mnemonic];
    if (!reads.includes("DPR") && !writes.includes("DPR")) return 0;
    return step.channel?.kind === "constant" ? Number(step.channel.value) + 1 : 1;
  }
  const text = step.op === "asm" ? step.text.join(" ") : "";
  if (!/\b(?:LDPR|RDNI?)\b/i.test(text)) return 0;
  const selected = [...text.matchAll(/\bMVLA\s+(?:0x0?)?([0-6])\b[^\n]*\n\s*CHNO\b/gi)];
  return Math.max(0, ...selected.map((match) => Number(match[1]))) + 1;
}
