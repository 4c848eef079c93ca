// Inline assembly, as a function of its own, which no pass changes and the last one inlines.

import { INSTRUCTIONS, type Mnemonic } from "../../../chip/instructions.ts";
import type { Diagnostics } from "../../../lang/diagnostics.ts";
import type { Span } from "../../../lang/source.ts";
import { parseInlineAssembly } from "../../assembler/inline.ts";
import { Problem } from "../../assembler/problem.ts";
import type { Expression } from "../../assembler/statement.ts";
import type { MachineBlock, Skip } from "../../machine/machine.ts";
import { AssemblyOperands, type AssemblyValue, badAssembly } from "./assembly-operands.ts";
import type { Emitter } from "./emitter.ts";

const OWN_FLOW = "Write the routine as a function, and call it outside the asm`...`.";
/** What the linker must stay in charge of, and what to do instead. */
const REFUSED: Partial<Record<Mnemonic, string>> = {
  MPG: "Leave it out: the compiler selects the page of each ${variable}.",
  BANK: "Leave it out: the compiler selects the bank of each jump.",
  CALL: OWN_FLOW,
  RET: OWN_FLOW,
  IRET: "Use `onInterrupt()`, which returns by itself.",
  LDPC: "Use a switch statement, which becomes a jump table.",
};

interface Line {
  readonly mnemonic: Mnemonic;
  readonly operands: readonly Expression[];
  readonly span: Span;
  /** In words, from the first instruction. */
  readonly address: number;
}

/** Emits the statement and a return. */
export function emitAssembly(
  out: Emitter,
  text: readonly string[],
  values: readonly AssemblyValue[],
  template: Span,
  diagnostics: Diagnostics,
): void {
  const attempt = <T>(span: Span, action: () => T): T | undefined => {
    try {
      return action();
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      diagnostics.error("bad-inline-assembly", span, problem.message, problem.help);
      return undefined;
    }
  };
  const lines: Line[] = [];
  const operands = new AssemblyOperands(values);
  let end = 0;
  for (const statement of parseInlineAssembly(text, template, diagnostics)) {
    const span = statement.span ?? template;
    attempt(span, () => {
      if (statement.kind === "label") return operands.defineLabel(statement.name, end);
      if (statement.kind !== "instruction")
        throw badAssembly("Inline assembly cannot hold data.", "Use a constant array.");
      const { mnemonic } = statement;
      const instead = REFUSED[mnemonic];
      if (instead) throw badAssembly(`Inline assembly cannot use ${mnemonic}.`, instead);
      lines.push({ ...statement, span, address: end });
      end += INSTRUCTIONS[mnemonic].words;
    });
  }

  const addresses = [...lines.map((line) => line.address), end];
  const blocks = new Map<number, MachineBlock>();
  const blockAt = (address: number): MachineBlock => {
    if (!addresses.includes(address))
      throw badAssembly(
        "This jump does not land on an instruction of this asm`...`.",
        "Use a label.",
      );
    if (!blocks.has(address)) blocks.set(address, out.newBlock(operands.labelAt(address) ?? "asm"));
    return blocks.get(address)!;
  };
  const targets = lines.map(({ mnemonic, operands: [target], span, address }) =>
    mnemonic === "JMP" ? attempt(span, () => blockAt(operands.code(target, address))) : undefined,
  );

  let unless: Skip | undefined;
  lines.forEach((line, at) => {
    const { mnemonic, span, address } = line;
    if (blocks.has(address)) out.enter(blocks.get(address)!);
    attempt(span, () => {
      const governing = unless;
      unless = undefined;
      if (mnemonic === "JMP") {
        if (targets[at]) out.jump(targets[at]);
        return out.start(out.newBlock("asm"));
      }
      if (!INSTRUCTIONS[mnemonic].isSkip) {
        const operand = operands.of(mnemonic, line.operands, address);
        const instruction = out.emit(mnemonic, operand, governing);
        instruction.through = operands.reachedThrough(operand);
        return;
      }
      const skip = { mnemonic, operand: operands.ofSkip(mnemonic, line.operands, address) };
      const next = lines.at(at + 1);
      if (!next)
        throw badAssembly(`${mnemonic} has nothing to skip.`, "Put an instruction after it.");
      if (INSTRUCTIONS[next.mnemonic].flow === "next" && !blocks.has(next.address)) {
        unless = skip;
        return;
      }
      out.branch(skip, blockAt(addresses[at + 2]), blockAt(next.address));
      out.start(out.newBlock("asm"));
    });
  });
  out.enter(blockAt(end));
  out.end({ kind: "return" });
}
