// The IR as text, for `--emit` and for tests.

import type {
  BinaryOperator,
  Block,
  Comparison,
  Exit,
  IntType,
  IrFunction,
  IrProgram,
  Operand,
  Operation,
  ProbePart,
  RamArray,
  Table,
  Variable,
} from "./ir.ts";
import { destOf } from "./visit.ts";

const SYMBOLS: Record<BinaryOperator | Comparison, string> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  floorDiv: "floor/",
  mod: "%",
  and: "&",
  or: "|",
  xor: "^",
  shl: "<<",
  shr: ">>",
  eq: "==",
  ne: "!=",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
};

export function typeName(type: IntType): string {
  return `${type.signed ? "i" : "u"}${type.bits}`;
}

export function printProgram(program: IrProgram): string {
  const printer = new Printer();
  const functions = program.functions.map((fn) => printer.function(fn));
  return [printer.arrays(), ...functions].filter(Boolean).join("\n\n") + "\n";
}

/** Tells apart things of one name by a suffix: `i`, `i.2`. */
class Names {
  private readonly given = new Map<object, string>();
  private readonly counts = new Map<string, number>();

  of(thing: object, name: string): string {
    let unique = this.given.get(thing);
    if (unique === undefined) {
      const count = (this.counts.get(name) ?? 0) + 1;
      this.counts.set(name, count);
      unique = count === 1 ? name : `${name}.${count}`;
      this.given.set(thing, unique);
    }
    return unique;
  }
}

class Printer {
  private readonly names = new Names();
  private labels = new Names();
  private readonly seenArrays = new Set<RamArray | Table>();

  arrays(): string {
    const lines = [...this.seenArrays].map((array) => {
      const head = `${array.kind} ${this.name(array)}: ${typeName(array.type)}`;
      if (array.kind === "array") return `${head}[${array.length}]`;
      return `${head}[] = ${this.list(array.values)}`;
    });
    return lines.join("\n");
  }

  function(fn: IrFunction): string {
    this.labels = new Names();
    for (const block of fn.blocks) this.label(block);
    const parameters = fn.parameters.map((parameter) => this.typed(parameter)).join(", ");
    const result = fn.result ? `: ${typeName(fn.result)}` : "";
    const lines = [
      `${fn.kind === "plain" ? "function" : fn.kind} ${this.name(fn)}(${parameters})${result}`,
    ];
    for (const block of fn.blocks) {
      lines.push(`${this.label(block)}:`);
      for (const instruction of block.instructions) {
        const dest = destOf(instruction);
        lines.push(`  ${dest ? `${this.typed(dest)} = ` : ""}${this.operation(instruction)}`);
      }
      lines.push(`  ${this.exit(block.terminator)}`);
    }
    return lines.join("\n");
  }

  private operation(step: Operation): string {
    switch (step.op) {
      case "copy":
        return this.operand(step.a);
      case "compare":
        return this.infix(step.a, step.test, step.b);
      case "load":
        return `${this.operand(step.array)}[${this.operand(step.index)}]`;
      case "seek":
        return `seek ${this.operand(step.table)}[${this.operand(step.index)}]`;
      case "loadNext":
        return `next of ${this.operand(step.table)}`;
      case "store":
        return `${this.operand(step.array)}[${this.operand(step.index)}] = ${this.operand(step.value)}`;
      case "fill":
        return `fill ${this.list([step.array, step.value])}`;
      case "call":
        return `${this.name(step.callee)}(${this.list(step.args)})`;
      case "readRegister":
        return `register ${step.register}${this.option("channel", step.channel)}`;
      case "writeRegister":
        return `register ${step.register}${this.option("channel", step.channel)} = ${this.operand(step.value)}`;
      case "writeRegisterBit":
        return `register ${step.register} bit ${step.bit} = ${Number(step.value)}`;
      case "chip":
        return step.mnemonic + this.option("channel", step.channel) + this.option("rpt", step.rpt);
      case "readRom":
        return `rom[${this.operand(step.address)}]`;
      case "asm":
        return `asm ${JSON.stringify(step.text.join("$"))} ${this.list(step.operands)}`;
      case "log":
        return `${step.warning ? `warn ${step.warning}` : "log"} ${this.probe(step.parts)}`;
      case "startTask":
      case "resumeTask":
      case "stopTask":
      case "taskIsRunning":
        return `${step.op} ${this.name(step.task)}`;
      default:
        return this.infix(step.a, step.op, step.b);
    }
  }

  private exit(exit: Exit): string {
    switch (exit.op) {
      case "jump":
        return `jump ${this.label(exit.target)}`;
      case "branch":
        return `if ${this.infix(exit.a, exit.test, exit.b)} then ${this.label(exit.ifTrue)} else ${this.label(exit.ifFalse)}`;
      case "switch": {
        const cases = exit.cases.map(({ value, target }) => `${value}: ${this.label(target)}, `);
        return `switch ${this.operand(exit.value)} { ${cases.join("")}else ${this.label(exit.otherwise)} }`;
      }
      case "return":
        return exit.value ? `return ${this.operand(exit.value)}` : "return";
      case "suspend":
        return `suspend, then ${this.label(exit.resume)}`;
      case "fault":
        return `fault ${exit.code} ${this.probe(exit.parts)}`;
      case "unreachable":
        return "unreachable";
    }
  }

  private infix(a: Operand, op: BinaryOperator | Comparison, b: Operand): string {
    return `${this.operand(a)} ${SYMBOLS[op]} ${this.operand(b)}`;
  }

  private option(name: string, value: Operand | undefined): string {
    return value ? ` ${name} ${this.operand(value)}` : "";
  }

  private probe(parts: ProbePart[]): string {
    return parts
      .map((part) => (typeof part === "string" ? JSON.stringify(part) : this.operand(part.value)))
      .join(" ");
  }

  private list(operands: readonly (Operand | RamArray)[]): string {
    return operands.map((operand) => this.operand(operand)).join(", ");
  }

  private operand(operand: Operand | RamArray | Table): string {
    if (operand.kind === "constant") return String(operand.value);
    if (operand.kind === "address")
      return `&${this.name(operand.block)}${operand.offset ? `+${operand.offset}` : ""}`;
    if (operand.kind !== "variable") this.seenArrays.add(operand);
    return this.name(operand);
  }

  private typed(variable: Variable): string {
    return `${this.name(variable)}: ${typeName(variable.type)}`;
  }

  private name(thing: { name: string }): string {
    return this.names.of(thing, thing.name);
  }

  private label(block: Block): string {
    return this.labels.of(block, block.hint);
  }
}
