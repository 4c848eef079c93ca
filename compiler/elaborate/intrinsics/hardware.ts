// The chip itself: `sfr`, and the library's `chip`.

import { HEADER_SYMBOLS } from "../../../chip/header.ts";
import { findInstruction, type Instruction } from "../../../chip/instructions.ts";
import { PINS_PER_PORT } from "../../../chip/parts.ts";
import { portDataRegister, SFR, type SystemRegisterName } from "../../../chip/registers.ts";
import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import type { IntType } from "../../../lang/types.ts";
import type { Operand } from "../../ir/ir.ts";
import { noPlace } from "../emit/cells.ts";
import { requireInt, storeAs } from "../emit/conversion.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import type { Native, Place } from "../values/entities.ts";
import {
  bool,
  int,
  INVALID,
  isScalar,
  NOTHING,
  runtimeInt,
  string,
  type Value,
} from "../values/value.ts";
import { ASM } from "./assembly.ts";
import { byName, constantNumber, constantString, effect, namespace, pure } from "./native.ts";

const NIBBLE: IntType = { kind: "int", name: "u4", bits: 4, signed: false };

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

function registerPlace(frame: Frame, key: Value, span: Span): Place {
  const name = constantString(frame, key, span, "the name of a register");
  if (name === undefined) return noPlace();
  if (!Object.hasOwn(SFR, name)) {
    const help = didYouMean(name, Object.keys(SFR)) ?? `They are ${Object.keys(SFR).join(", ")}.`;
    return noPlace(
      frame.error("unknown-member", span, `there is no system register \`${name}\``, help),
    );
  }
  const register = SFR[name as SystemRegisterName];
  const { part } = frame.walk.build;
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
    if (mnemonic === "SEI") frame.walk.world.usesInterrupts.add(frame.walk, true);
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
  { kind: "native", name: "sfr", place: registerPlace },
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
    name: ({ walk }) => string(walk.build.part.name),
    ports: ({ walk }) => int(walk.build.part.pinCount / PINS_PER_PORT),
    hasFlash: ({ walk }) => bool(walk.build.part.hasFlash),
  }),
];
