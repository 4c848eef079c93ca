// The chip itself: `sfr`, `asm` and the library's `chip`.

import { HEADER_SYMBOLS } from "../../../chip/header.ts";
import { findInstruction, type Instruction } from "../../../chip/instructions.ts";
import { PINS_PER_PORT } from "../../../chip/parts.ts";
import { portDataRegister, SFR, type SystemRegisterName } from "../../../chip/registers.ts";
import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import type { Expression, TaggedTemplate } from "../../../lang/syntax/ast.ts";
import { type IntType, NUMBER } from "../../../lang/types.ts";
import { BOOLEAN, type Operand, type RamArray } from "../../ir/ir.ts";
import { rangeOfType } from "../../ir/ranges.ts";
import { noPlace, type Place, placeOf } from "../code/assignments.ts";
import type { Invocation } from "../code/calls.ts";
import { evaluate } from "../code/expressions.ts";
import type { Cell } from "../state/cell.ts";
import type { Frame } from "../state/frame.ts";
import { intTypeOf, requireInt, storeAs } from "../values/conversion.ts";
import {
  bool,
  type BoolValue,
  describe,
  int,
  type IntValue,
  INVALID,
  isScalar,
  type Native,
  NOTHING,
  runtimeInt,
  string,
  type Value,
} from "../values/value.ts";
import { byName, constantNumber, constantString, effect, namespace, pure } from "./native.ts";

const NIBBLE: IntType = { kind: "int", name: "u4", bits: 4, signed: false };

export const SYSTEM_REGISTERS: Native = { kind: "native", name: "sfr" };
export const ASM: Native = { kind: "native", name: "asm" };

function readRegister(frame: Frame, register: number, channel?: Operand): Value {
  const dest = frame.temporary({ bits: 4, signed: false });
  frame.emit({ op: "readRegister", dest, register, channel });
  return runtimeInt(dest);
}

function writeRegister(
  frame: Frame,
  register: number,
  given: Value,
  span: Span,
  channel?: Operand,
): Value {
  const checked = requireInt(frame, given, span, "a register");
  if (checked.kind !== "int") return checked;
  const value = storeAs(frame, checked, NIBBLE, span);
  frame.emit({ op: "writeRegister", register, value: value.operand, channel });
  return value;
}

export function registerPlace(frame: Frame, key: Value, span: Span): Place {
  const name = constantString(frame, key, span, "the name of a register");
  if (name === undefined) return noPlace();
  if (!Object.hasOwn(SFR, name)) {
    const help = didYouMean(name, Object.keys(SFR)) ?? `They are ${Object.keys(SFR).join(", ")}.`;
    return noPlace(
      frame.error("unknown-member", span, `there is no system register \`${name}\``, help),
    );
  }
  const register = SFR[name as SystemRegisterName];
  const { part } = frame.pass.build;
  if (register >= portDataRegister(part.pinCount / PINS_PER_PORT)) {
    const message = `the ${part.name} has no port ${name[1]}, and so no register ${name}`;
    return noPlace(frame.error("no-such-pin", span, message, "Use a part with more pins."));
  }
  return {
    type: NIBBLE,
    read: () => readRegister(frame, register),
    write: (value, at) => writeRegister(frame, register, value, at),
    // Which registers the interrupt routine changes is not tracked, so any may be.
    isShared: () => frame.thread === "main",
  };
}

export function inlineAssembly(frame: Frame, { tag, template, span }: TaggedTemplate): Value {
  const callee = evaluate(frame, tag);
  if (callee.kind === "unknown") return callee;
  if (callee !== ASM)
    return frame.error(
      "unsupported",
      tag.span,
      "only `asm` can tag a template, since the NY6 has no run-time strings",
      "Call the function with its arguments in brackets.",
    );
  const copies: Copy[] = [];
  const text = template.texts.map(({ value }) => value);
  const operands = template.expressions.map((node, at) =>
    assemblyOperand(frame, node, writesOperand(text[at]), copies),
  );
  if (operands.includes(undefined)) return INVALID;
  frame.emit({ op: "asm", text, operands: operands as (Operand | RamArray)[], span });
  for (const { place, value } of copies) place.write(value, span);
  return NOTHING;
}

/** Whether the text ends in an instruction that changes the nibble that comes next. */
function writesOperand(text: string): boolean {
  const mnemonic = text.trimEnd().split(/[\s:]/).at(-1) ?? "";
  return findInstruction(mnemonic)?.writes.includes("M") ?? false;
}

/** An element or field that the assembly gets in a variable, which is stored back afterwards. */
interface Copy {
  readonly place: Place;
  readonly value: IntValue | BoolValue;
}

/** A variable is handed over as itself, so that the assembly can change it. */
function assemblyOperand(
  frame: Frame,
  node: Expression,
  isWritten: boolean,
  copies: Copy[],
): Operand | RamArray | undefined {
  const { pass } = frame;
  const cell = cellNamedBy(frame, node);
  const needsCopy = isWritten && !cell && (node.kind === "Index" || node.kind === "Member");
  const place = needsCopy ? placeOf(frame, node) : undefined;
  const value = place?.read() ?? (cell ? cell.read(frame, node.span) : evaluate(frame, node));
  if (value.kind === "array") {
    value.isInRam.add(pass, true);
    value.element.isShared(frame);
    return value.element.ramArray(value.element.get(pass), value.items.length);
  }
  if (!isScalar(value)) {
    if (value.kind !== "unknown")
      frame.error(
        "type-mismatch",
        node.span,
        `assembly cannot use ${describe(value)}`,
        "Give it a variable, an array or a number.",
      );
    return undefined;
  }
  if (place) {
    const dest = frame.temporary(
      value.kind === "bool" ? BOOLEAN : (intTypeOf(frame, place.type) ?? NUMBER),
    );
    frame.emit({ op: "copy", dest, a: value.operand });
    copies.push({
      place,
      value: value.kind === "bool" ? { ...value, operand: dest } : runtimeInt(dest),
    });
    return dest;
  }
  if (!cell) return value.operand;
  const anything = frame.temporary(cell.intType ?? { bits: 1, signed: false });
  cell.accept(
    frame,
    value.kind === "int"
      ? runtimeInt(anything, rangeOfType(anything.type))
      : { kind: "bool", operand: anything },
    node.span,
  );
  return cell.variable(cell.get(pass));
}

function cellNamedBy(frame: Frame, node: Expression): Cell | undefined {
  if (node.kind === "Identifier") {
    const cell = node.binding && frame.scope.find(node.binding);
    return cell?.options.role === "const" ? undefined : cell;
  }
  const object =
    node.kind === "Member" && node.object.kind !== "Call"
      ? evaluate(frame, node.object)
      : undefined;
  return object?.kind === "object" && node.kind === "Member"
    ? object.fields.get(node.name)
    : undefined;
}

function operandOf(value: Value | undefined): Operand | undefined {
  return value && isScalar(value) ? value.operand : undefined;
}

function withRegister(
  name: string,
  use: (frame: Frame, register: number, call: Invocation) => Value | void,
): Native {
  return effect(`chip.${name}`, (frame, call) => {
    const register = constantNumber(frame, call.args[0], call.span, "a register's address");
    return register === undefined ? INVALID : use(frame, register, call);
  });
}

function changeBit(name: string, value: boolean): Native {
  return withRegister(name, (frame, register, { args, span }) => {
    const bit = constantNumber(frame, args[1], span, "a register's bit");
    if (bit !== undefined) frame.emit({ op: "writeRegisterBit", register, bit, value });
  });
}

function withInstruction(name: string, resultBits: (instruction: Instruction) => number): Native {
  return effect(`chip.${name}`, (frame, { args, span }) => {
    const instruction = findInstruction(
      constantString(frame, args[0], span, "an instruction") ?? "",
    );
    if (!instruction)
      return frame.error("unknown-member", span, "there is no such instruction", "Check its name.");
    const { mnemonic } = instruction;
    const bits = resultBits(instruction);
    const dest = bits > 0 ? frame.temporary({ bits, signed: false }) : undefined;
    if (mnemonic === "SEI") frame.pass.world.usesInterrupts.add(frame.pass, true);
    frame.emit({
      op: "chip",
      mnemonic,
      channel: operandOf(args[1]),
      rpt: operandOf(args[2]),
      dest,
    });
    return dest && (instruction.isSkip ? { kind: "bool", operand: dest } : runtimeInt(dest));
  });
}

export const HARDWARE: readonly Native[] = [
  SYSTEM_REGISTERS,
  ASM,
  namespace(
    "chip",
    byName([
      withRegister("read", (frame, register, { args }) =>
        readRegister(frame, register, operandOf(args[1])),
      ),
      withRegister("write", (frame, register, { args, span }) => {
        writeRegister(frame, register, args[1] ?? NOTHING, span, operandOf(args[2]));
      }),
      changeBit("setBit", true),
      changeBit("clearBit", false),
      withInstruction("run", () => 0),
      withInstruction("readBack", ({ rptNibbles }) => rptNibbles.length * 4),
      withInstruction("test", () => 1),
      effect("chip.readRom", (frame, { args }) => {
        const dest = frame.temporary({ bits: 10, signed: false });
        frame.emit({ op: "readRom", dest, address: operandOf(args[0]) ?? int(0).operand });
        return runtimeInt(dest);
      }),
    ]),
  ),
  pure("header", (frame, { args, span }) => {
    const name = constantString(frame, args[0], span, "a name from NY6.h");
    const symbol = HEADER_SYMBOLS.find((candidate) => candidate.name === name);
    return symbol
      ? int(symbol.value)
      : frame.error("unknown-member", span, `NY6.h does not define \`${name}\``, "Check the name.");
  }),
  namespace("target", {
    name: ({ pass }) => string(pass.build.part.name),
    ports: ({ pass }) => int(pass.build.part.pinCount / PINS_PER_PORT),
    hasFlash: ({ pass }) => bool(pass.build.part.hasFlash),
  }),
];
