// The chip saves A, C, Z, PAGE and BANK for an interrupt. This saves whatever else needs it.

import { MEMORY_REGISTERS } from "../../chip/registers.ts";
import { CHNM, EFFECTS, registersRead, registersWritten, RPT0 } from "../machine/effects.ts";
import type { MachineFunction, MachineInstruction } from "../machine/machine.ts";
import {
  addEpilogue,
  type Code,
  forEachInstruction,
  instructionMaker,
  ramOperand,
} from "./code.ts";

export function saveRegistersInInterrupt(code: Code): void {
  const routine = code.interrupt;
  if (!routine) return;
  let changed = 0;
  forEachInstruction(code.inInterrupt, (instruction) => {
    if (instruction.operand?.kind !== "function") changed |= registersWritten(instruction);
  });
  const main = code.functions.filter((fn) => !code.inInterrupt.has(fn));
  const saved = changed & readBy(main, code);

  const make = instructionMaker({ span: routine.span });
  const saves: MachineInstruction[] = [];
  const restores: MachineInstruction[] = [];
  const why = (name: string): string => `the main program may be using ${name}`;
  for (const { name, address } of MEMORY_REGISTERS) {
    if (!(saved & (1 << (RPT0 + address)))) continue;
    const register = { kind: "memoryRegister", address } as const;
    const copy = ramOperand({ name: `saved_${name}`, size: 1 });
    saves.push(make("MVMA", register, why(name)), make("MVAM", copy));
    restores.push(make("MVMA", copy), make("MVAM", register));
  }
  if (saved & (1 << CHNM)) {
    const copy = ramOperand({ name: "saved_CHNM", size: 1 });
    saves.push(make("RBCH", undefined, why("CHNM")), make("MVAM", copy));
    restores.push(make("MVMA", copy), make("CHNO"));
  }
  if (saves.length === 0) return;
  routine.blocks[0].instructions.unshift(...saves);
  addEpilogue(routine, restores);
}

function readBy(functions: MachineFunction[], code: Code): number {
  let read = 0;
  forEachInstruction(functions, (instruction) => (read |= registersRead(instruction)));
  for (const fn of functions) {
    if (code.slotless.get(fn)?.table) read |= EFFECTS.LDPC.reads;
    for (const { exit } of fn.blocks) {
      if (exit.kind === "jumpTable") read |= EFFECTS.LDPC.reads;
      if (exit.kind === "branch") read |= EFFECTS[exit.skip.mnemonic].reads;
    }
  }
  return read;
}
