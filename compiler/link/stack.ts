// Proves that calls, the interrupt and data pointers fit the eight slots, and makes it so.

import { STACK_SLOTS } from "../../chip/parts.ts";
import { append } from "../lists-by-key.ts";
import type { MachineBlock, MachineFunction } from "../machine/machine.ts";
import { type Call, callsOf, type Code, listFunctions } from "./code.ts";
import type { StackUse } from "./linked.ts";
import { costOfSlotless, makeSlotless } from "./slotless.ts";

/** The deepest way down from a function. */
interface Descent {
  slots: number;
  next?: MachineFunction;
  /** The call of `next` takes a slot. */
  pushes: boolean;
}

export function fitStack(code: Code, dataPointers: number, useTailCalls: boolean): StackUse {
  const calls = new Map(code.functions.map((fn) => [fn, callsOf(fn)]));
  const callsTo = new Map<MachineFunction, Call[]>();
  for (const list of calls.values()) for (const call of list) append(callsTo, call.callee, call);
  const calleesFirst = code.functions.toReversed();
  const slotless = new Set<MachineFunction>();

  // A tail call hands on the caller's slot, so the caller must have one and the callee want one.
  const isTailCall = (caller: MachineFunction, { callee, instruction, block }: Call): boolean =>
    useTailCalls &&
    caller.kind === "plain" &&
    !slotless.has(caller) &&
    !slotless.has(callee) &&
    block.instructions.at(-1) === instruction &&
    returnsAtOnce(block);

  for (;;) {
    const descents = new Map<MachineFunction, Descent>();
    for (const fn of calleesFirst) {
      let deepest: Descent = { slots: 0, pushes: false };
      for (const call of calls.get(fn)!) {
        const pushes = !slotless.has(call.callee) && !isTailCall(fn, call);
        const slots = descents.get(call.callee)!.slots + Number(pushes);
        if (slots > deepest.slots) deepest = { slots, next: call.callee, pushes };
      }
      descents.set(fn, deepest);
    }
    const chainFrom = (root?: MachineFunction): MachineFunction[] => {
      const chain = [];
      for (let fn = root; fn; fn = descents.get(fn)!.next) chain.push(fn);
      return chain;
    };
    const [chain, interruptChain] = [chainFrom(code.reset), chainFrom(code.interrupt)];
    const pushed = [...chain, ...interruptChain].flatMap((fn) => {
      const { next, pushes } = descents.get(fn)!;
      return next && pushes ? [next] : [];
    });
    const used = pushed.length + dataPointers + (code.interrupt ? 1 : 0);
    if (used > STACK_SLOTS) {
      if (pushed.length === 0) throw new Error("the data pointers leave the interrupt no slot");
      pushed
        .map((fn) => ({ fn, cost: costOfSlotless(fn, callsTo.get(fn)!) }))
        .sort((a, b) => a.cost - b.cost)
        .slice(0, used - STACK_SLOTS)
        .forEach(({ fn }) => slotless.add(fn));
      continue;
    }

    for (const [fn, list] of calls)
      for (const call of list) if (isTailCall(fn, call)) makeTailCall(call);
    const rewritten = makeSlotless(code, slotless, callsTo);
    if (rewritten.length > 0) listFunctions(code);
    return {
      used,
      dataPointers,
      chain: chain.map((fn) => fn.name),
      interruptChain: interruptChain.map((fn) => fn.name),
      slotless: rewritten,
    };
  }
}

function returnsAtOnce({ exit }: MachineBlock): boolean {
  if (exit.kind !== "jump") return exit.kind === "return";
  return exit.target.instructions.length === 0 && exit.target.exit.kind === "return";
}

function makeTailCall({ instruction, block, callee }: Call): void {
  instruction.mnemonic = "JMP";
  instruction.why = `the last call is a jump: ${callee.name} returns for both`;
  block.exit = { kind: "return", origin: block.exit.origin };
}
