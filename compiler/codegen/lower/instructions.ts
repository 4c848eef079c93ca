// Lowers one IR instruction.

import { INSTRUCTIONS } from "../../../chip/instructions.ts";
import type { Instruction, Operand, Variable } from "../../ir/ir.ts";
import { type Range, rangeOfBinary } from "../../ir/ranges.ts";
import type { Binary } from "../../ir/visit.ts";
import type { MachineFunction, MachineInstruction } from "../../machine/machine.ts";
import { add, bitwise, subtract } from "./arithmetic.ts";
import { loadElement, storeElement } from "./arrays.ts";
import type { AssemblyValue } from "./assembly-operands.ts";
import { fillBits, loadBit, storeBit } from "./bit-arrays.ts";
import { compareInto } from "./compare.ts";
import { floorDivide } from "./divide.ts";
import { Emitter } from "./emitter.ts";
import { fillArray } from "./fill.ts";
import type { Frame } from "./frame.ts";
import { emitAssembly } from "./inline-assembly.ts";
import { multiply } from "./multiply.ts";
import { literal, RPT, ZERO } from "./operands.ts";
import { emitCall } from "./routines.ts";
import { shiftBy, shifted, shiftLeft, shiftRight } from "./shift.ts";
import { addressCells, addressElement, loadPointer, readElement } from "./tables.ts";
import { readWholeWord, selectPointer } from "./tables.ts";
import { toggleBit } from "./variables.ts";
import type { Word } from "./words.ts";
import { constantOf, constantWord, copy, isSigned, newCells, nibblesFor } from "./words.ts";
import { scratchCopy, truncate, unsignedWord, wordOf, wrapTop } from "./words.ts";

type Step<Op extends Instruction["op"]> = Extract<Instruction, { op: Op }>;

const TRUTH = { min: 0n, max: 1n };
/** Any larger count gives the same result. */
const LONGEST_SHIFT = 256n;

export function lowerInstruction(frame: Frame, step: Instruction): void {
  const { out, context, side } = frame;
  if (lowerToggle(frame, step)) return;
  switch (step.op) {
    case "copy":
      return frame.write(step.dest, frame.read(step.a));
    case "compare": {
      const [a, b] = [frame.read(step.a), frame.read(step.b)];
      return frame.assign(step.dest, TRUTH, ([cell]) => compareInto(out, cell, step.test, a, b));
    }
    case "load":
      return lowerLoad(frame, step);
    case "seek":
      addressElement(out, context.tables.get(step.table)!, frame.read(step.index), context.part);
      return loadPointer(out, side.dataPointer);
    case "loadNext":
      selectPointer(out, side.dataPointer);
      return frame.write(step.dest, readElement(out, context.tables.get(step.table)!));
    case "store":
    case "fill":
      return lowerStore(frame, step);
    case "call":
      return lowerCall(frame, step);
    case "readRegister":
      selectChannel(frame, step.channel);
      out.emit("MVTA", { kind: "register", address: step.register });
      return frame.write(step.dest, unsignedWord([out.keep()]));
    case "writeRegister":
      selectChannel(frame, step.channel);
      out.load(frame.read(step.value).nibbles[0]);
      out.emit("MVAT", { kind: "register", address: step.register });
      return;
    case "writeRegisterBit": {
      const { register: address, bit } = step;
      out.emit(step.value ? "INTSB" : "INTCB", { kind: "register", address, bit });
      return;
    }
    case "chip":
      return lowerChip(frame, step);
    case "readRom":
      copy(out, addressCells(context.part), frame.read(step.address));
      loadPointer(out, side.dataPointer);
      return frame.write(step.dest, readWholeWord(out));
    case "asm":
      return lowerAssembly(frame, step);
    case "log": {
      const { warning: warningCode, unlessWithin } = step;
      const probe = { warningCode, unlessWithin, ...frame.probe(step.parts) };
      out.emit("NOP").probe = probe;
      return;
    }
    case "startTask":
    case "resumeTask":
    case "stopTask":
    case "taskIsRunning":
      throw new Error("Tasks are lowered before code is generated.");
    default:
      return lowerBinary(frame, step);
  }
}

/** `flag = !flag`, on a packed boolean. */
function lowerToggle({ out, context }: Frame, step: Instruction): boolean {
  if (step.op !== "xor" && step.op !== "compare") return false;
  const packed = context.variables.packedBit(step.dest);
  if (!packed || step.a !== step.dest || step.b.kind !== "constant") return false;
  const inverts =
    step.op === "compare" ? step.test === "eq" && step.b.value === 0n : step.b.value === 1n;
  if (inverts) toggleBit(out, packed);
  return inverts;
}

function lowerBinary(frame: Frame, step: Binary): void {
  const { out, context } = frame;
  const { op, dest } = step;
  const [a, b] = [frame.read(step.a), frame.read(step.b)];
  const range = rangeOfBinary(op, a.range, b.range);
  if (range.min === range.max) return frame.write(dest, constantWord(range.min));
  switch (op) {
    case "add":
    case "sub":
      return frame.assign(dest, range, (cells) => {
        const before = out.block.instructions.length;
        (op === "add" ? add : subtract)(out, cells, a, b);
        if (step.fits && !dest.shared)
          noteCarry(
            out.block.instructions.slice(before),
            op,
            cells.length,
            a,
            b,
            context.variables.rangeOf(dest),
          );
      });
    case "and":
    case "or":
    case "xor":
      return frame.assign(dest, range, (cells) => bitwise(out, op, cells, a, b));
    case "mul":
      return frame.write(dest, multiply(out, a, b, frame.widthOf(dest)));
    case "div":
      return frame.write(dest, frame.divide(step.a, step.b, [a, b]).quotient);
    case "mod":
      return frame.write(dest, frame.divide(step.a, step.b, [a, b]).remainder);
    case "floorDiv":
      return frame.write(
        dest,
        floorDivide(out, a, b, () => frame.divide(step.a, step.b, [a, b])),
      );
    default:
      return lowerShift(frame, op, dest, a, b, dest === step.a);
  }
}

/** A sum of unsigned words that fits never carries, and a difference never borrows. */
function noteCarry(
  code: MachineInstruction[],
  op: "add" | "sub",
  width: number,
  a: Word,
  b: Word,
  result: Range,
): void {
  const isPlain = (word: Word): boolean => !isSigned(word) && word.nibbles.length <= width;
  const last = code.at(-2);
  if (!last || !isPlain(a) || !isPlain(b) || result.min < 0n || constantOf(b) === 0n) return;
  if (/^(ADD|SUB)/.test(last.mnemonic)) last.carry = op === "add" ? 0 : 1;
}

function lowerShift(
  frame: Frame,
  op: "shl" | "shr",
  dest: Variable,
  word: Word,
  by: Word,
  inPlace: boolean,
): void {
  const { out } = frame;
  const width = frame.widthOf(dest);
  const known = constantOf(by);
  if (known === undefined) return frame.write(dest, shiftBy(out, op, word, by, width));
  const count = Number(known < 0n || known > LONGEST_SHIFT ? LONGEST_SHIFT : known);
  if (inPlace && count > 3) return frame.write(dest, shifted(out, op, word, count, width));
  const range = rangeOfBinary(op, word.range, constantWord(count).range);
  frame.assign(dest, range, (cells) => {
    if (op === "shl") return shiftLeft(out, cells, word, count);
    shiftRight(out, cells, word, count, dest.type.bits === 1 && range.max > 1n ? 1 : undefined);
  });
}

function lowerLoad(frame: Frame, step: Step<"load">): void {
  const { out, context } = frame;
  const { array, dest } = step;
  const index = frame.read(step.index);
  if (array.kind === "array") {
    const layout = context.arrays.get(array)!;
    if (layout.array !== array) return frame.write(dest, loadBit(out, layout, index));
    const pointers = frame.pointers.for(step);
    return frame.write(dest, loadElement(out, layout, index, frame.widthOf(dest), pointers));
  }
  const layout = context.tables.get(array)!;
  addressElement(out, layout, index, context.part);
  loadPointer(out, frame.side.dataPointer);
  frame.write(dest, readElement(out, layout));
}

function lowerStore(frame: Frame, step: Step<"store" | "fill">): void {
  const { out, context } = frame;
  const { array } = step;
  const layout = context.arrays.get(array)!;
  const isPacked = layout.array !== array;
  const word = frame.read(step.value);
  const value = isPacked
    ? truncate(word, 1)
    : unsignedWord(frame.wrapped(word, array.type, nibblesFor(layout.range)));
  if (step.op === "fill") {
    if (array.length > 0) (isPacked ? fillBits : fillArray)(out, layout, value);
    return;
  }
  const index = frame.read(step.index);
  if (isPacked) storeBit(out, layout, index, value);
  else storeElement(out, layout, index, value, frame.pointers.for(step));
}

function lowerCall(frame: Frame, { callee, args, dest }: Step<"call">): void {
  const { code, widths, resultRange } = frame.context.functions.get(callee)!;
  const nibbles = args.flatMap((arg, at) =>
    frame.wrapped(frame.read(arg), callee.parameters[at].type, widths[at]),
  );
  const results = emitCall(frame.out, code, nibbles);
  frame.forgetDivision();
  if (dest) frame.write(dest, resultRange ? wordOf(results, resultRange) : constantWord(0));
}

function selectChannel(frame: Frame, channel: Operand | undefined): void {
  if (!channel) return;
  frame.out.load(frame.read(channel).nibbles[0]);
  frame.out.emit("CHNO");
}

function lowerChip(frame: Frame, { mnemonic, channel, rpt, dest }: Step<"chip">): void {
  const { out, context } = frame;
  const { rptNibbles, isSkip, writes } = INSTRUCTIONS[mnemonic];
  const present = addressCells(context.part);
  const cells = rptNibbles.map((at) => RPT[at]).filter((cell) => present.includes(cell));
  if (rpt) copy(out, cells, frame.read(rpt));
  selectChannel(frame, channel);
  if (isSkip) {
    const [answer] = newCells("skips", 1);
    const [yes, no, after] = ["yes", "no", "after"].map((hint) => out.newBlock(hint));
    out.branch({ mnemonic }, yes, no);
    for (const block of [yes, no]) {
      out.start(block);
      out.move(answer, block === yes ? literal(1) : ZERO);
      out.jump(after);
    }
    out.start(after);
    if (dest) frame.write(dest, { nibbles: [answer], range: TRUTH });
    return;
  }
  out.emit(mnemonic);
  if (!dest) return;
  if (!writes.includes("RPT")) return frame.write(dest, unsignedWord([out.keep()]));
  const value = scratchCopy(out, "readBack", unsignedWord(cells), cells.length);
  // The bits above the part's address width read as anything.
  if (cells.at(-1) === present.at(-1))
    wrapTop(out, value.at(-1)!, { bits: context.part.addressBits, signed: false });
  frame.write(dest, unsignedWord(value));
}

function lowerAssembly(frame: Frame, { text, operands, span }: Step<"asm">): void {
  const { out, context } = frame;
  const values = operands.map((operand): AssemblyValue => {
    if (operand.kind === "constant") return { kind: "number", value: Number(operand.value) };
    if (operand.kind === "address")
      return { kind: "rom", value: operand.offset, block: operand.block };
    const [first] =
      operand.kind === "array"
        ? context.arrays.get(operand)!.chunks[0].planes[0]
        : context.variables.cellsOf(operand);
    context.assemblyObjects.add(first.nibble.object);
    return { kind: "ram", value: 0, object: first.nibble.object };
  });
  const callee: MachineFunction = { name: "asm", kind: "plain", blocks: [], span };
  emitAssembly(
    new Emitter(callee, out.routines, out.origin),
    text,
    values,
    span,
    context.diagnostics,
  );
  context.assembly.add(callee);
  context.signatures.set(callee, { parameters: [], results: [] });
  emitCall(out, callee, []);
  frame.forgetDivision();
}
