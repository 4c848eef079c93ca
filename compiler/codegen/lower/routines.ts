// The calling convention, and the routines that lowering makes for long operations.

import type { Range } from "../../ir/ranges.ts";
import { rangeOfType } from "../../ir/ranges.ts";
import type { MachineFunction } from "../../machine/machine.ts";
import { Emitter } from "./emitter.ts";
import type { Cell, RamCell, Source } from "./operands.ts";
import { constantOf, isSigned, newCells, type Word } from "./words.ts";

/** The first nibble of each list travels in A, and the others in these cells. */
export interface Signature {
  readonly parameters: readonly RamCell[];
  readonly results: readonly RamCell[];
}

export type Signatures = Map<MachineFunction, Signature>;

function pass(out: Emitter, cells: readonly Cell[], values: readonly Source[]): void {
  for (let at = 1; at < cells.length; at++) out.move(cells[at], values[at]);
  if (cells.length > 0) out.load(values[0]);
}

export function emitEntry(out: Emitter, { parameters }: Signature): void {
  if (parameters.length > 0) out.store(parameters[0]);
}

export function emitReturn(out: Emitter, { results }: Signature, values: readonly Source[]): void {
  pass(out, results, values);
  out.end({ kind: "return" });
}

/** Gives the results, in temporaries. */
export function emitCall(
  out: Emitter,
  callee: MachineFunction,
  args: readonly Source[],
  why?: string,
): RamCell[] {
  const { parameters, results } = out.routines.signatures.get(callee)!;
  pass(out, parameters, args);
  out.emit("CALL", { kind: "function", callee }).why = why;
  return results.map((cell, at) => {
    if (at > 0) out.load(cell);
    return out.keep("result");
  });
}

export interface Routine {
  /** With the inputs' widths and constants, it tells this routine from all others. */
  readonly name: string;
  readonly subject?: object;
  readonly why: string;
  readonly inputs: readonly Word[];
  /** Gives the results' nibbles. It must depend on the inputs that it is given, and no others. */
  readonly body: (out: Emitter, inputs: Word[]) => readonly Source[];
}

/** Those of the main program, or those of the interrupt routine. */
export class Routines {
  readonly functions: MachineFunction[] = [];
  private readonly made = new Map<object | undefined, Map<string, MachineFunction>>();

  constructor(readonly signatures: Signatures) {}

  call(out: Emitter, routine: Routine): RamCell[] {
    const { name, subject, inputs, why } = routine;
    const key = [name, ...inputs.map(widened).map(({ min, max }) => `${min}..${max}`)].join();
    const made = this.made.get(subject) ?? new Map<string, MachineFunction>();
    this.made.set(subject, made);
    if (!made.has(key)) made.set(key, this.make(out, routine));
    return emitCall(out, made.get(key)!, variableNibbles(inputs), why);
  }

  private make({ origin }: Emitter, { name, inputs, body, why }: Routine): MachineFunction {
    const fn: MachineFunction = { name, kind: "plain", blocks: [], span: origin.span };
    const out = new Emitter(fn, this, origin);
    const parameters: RamCell[] = [];
    const words = inputs.map((input, at) => {
      if (constantOf(input) !== undefined) return input;
      const nibbles = newCells(`${name}_${"ab"[at]}`, input.nibbles.length);
      parameters.push(...nibbles);
      return { nibbles, range: widened(input) };
    });
    emitEntry(out, { parameters, results: [] });
    const values = body(out, words);
    const signature = { parameters, results: newCells(`${name}_result`, values.length) };
    emitReturn(out, signature, values);
    for (const block of fn.blocks)
      for (const instruction of block.instructions) instruction.why ??= why;
    this.signatures.set(fn, signature);
    this.functions.push(fn);
    return fn;
  }
}

function variableNibbles(words: readonly Word[]): Source[] {
  return words.flatMap((word) => (constantOf(word) === undefined ? word.nibbles : []));
}

/** Rounds a range out to whole nibbles, so that more callers share a routine. */
function widened(word: Word): Range {
  if (constantOf(word) !== undefined) return word.range;
  const all = rangeOfType({ bits: 4 * word.nibbles.length, signed: isSigned(word) });
  return word.range.min > 0n ? { min: 1n, max: all.max } : all;
}
