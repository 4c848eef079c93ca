// Names for everything that the assembly refers to, and operands written with them.

import { OPERAND_FIELDS, INSTRUCTIONS } from "../../chip/instructions.ts";
import { MEMORY_REGISTERS, SYSTEM_REGISTERS } from "../../chip/registers.ts";
import { SymbolNames } from "../assembler/names.ts";
import { binary, type Expression, nibbleOf, offset, symbol } from "../assembler/statement.ts";
import type { MachineBlock, Nibble, RamObject, RomTable, RomTarget } from "../machine/machine.ts";
import { type Data, isBlock } from "./rom/data.ts";
import type { Label, Step } from "./rom/items.ts";

const NO_OPERANDS: readonly Expression[] = [];

export class Operands {
  private readonly names = new SymbolNames();
  private readonly given = new Map<Label | RamObject | Data, string>();
  private readonly bareNames = new Map<string, readonly Expression[]>();

  constructor(private readonly labels: Map<MachineBlock, Label>) {}

  /** Whoever is asked about first gets the plainest name. */
  nameOf(thing: Label | RamObject | Data): string {
    let name = this.given.get(thing);
    if (name === undefined) this.given.set(thing, (name = this.names.unique(thing.name)));
    return name;
  }

  /** Lets `object` go by the name of another, which has the same address. */
  alias(object: RamObject, other: RamObject): void {
    this.given.set(object, this.nameOf(other));
  }

  of({ instruction: { mnemonic, operand }, target }: Step): readonly Expression[] {
    if (OPERAND_FIELDS[INSTRUCTIONS[mnemonic].operand].length === 0) return NO_OPERANDS;
    if (target) return this.named(target);
    switch (operand?.kind) {
      case "literal":
        return [operand.symbol === undefined ? operand.value : symbolicValue(operand.symbol)];
      case "ram":
        return operand.nibble.offset === 0
          ? this.named(operand.nibble.object)
          : [this.nibble(operand.nibble)];
      case "memoryRegister":
        return [symbol(MEMORY_REGISTERS[operand.address].name)];
      case "register": {
        const register = symbol(SYSTEM_REGISTERS[operand.address].name);
        return operand.bit === undefined ? [register] : [register, operand.bit];
      }
      case "ramAddress":
        return [nibbleOf(this.nibble(operand.nibble), operand.part)];
      case "romAddress":
        return [nibbleOf(this.address(operand.target, operand.offset), operand.part)];
      default:
        throw new Error(`${mnemonic} has no operand`);
    }
  }

  tableWord(word: RomTable["words"][number]): Expression {
    if (typeof word === "number") return word;
    const address = this.address(word.target, word.offset);
    const shifted = word.shift === 0 ? address : binary(address, ">>", word.shift);
    return binary(shifted, "&", 2 ** word.bits - 1);
  }

  /** Most operands are a bare name, so each name has one list that all its instructions share. */
  private named(thing: Label | RamObject): readonly Expression[] {
    const name = this.nameOf(thing);
    let operands = this.bareNames.get(name);
    if (!operands) this.bareNames.set(name, (operands = [symbol(name)]));
    return operands;
  }

  private nibble(nibble: Nibble): Expression {
    return offset(symbol(this.nameOf(nibble.object)), nibble.offset);
  }

  private address(target: RomTarget, by: number): Expression {
    return offset(symbol(this.nameOf(isBlock(target) ? this.labels.get(target)! : target)), by);
  }
}

/** One name from NY6.h, or several joined by `|`. */
function symbolicValue(names: string): Expression {
  return names
    .split("|")
    .map((name) => symbol(name.trim()))
    .reduce((left, right) => binary(left, "|", right));
}
