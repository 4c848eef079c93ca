// The constants whose values can be read off the text, for tools that show them. The compiler
// folds constants away, so a build has no record of them.
import type { Expression, Identifier, Spread } from "../syntax/ast.ts";
import type { Binding, CheckedProgram } from "./program.ts";

export interface PlainConstant {
  /** `LIMIT`, or `Mode.Learn` for an enum's member. */
  readonly name: string;
  readonly value: bigint | boolean | readonly bigint[];
}

const LONGEST_SHIFT = 64n;

const OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  // Whether a quotient is cut short depends on where it stands, so only an exact one is plain.
  "/": (a, b) => (b !== 0n && a % b === 0n ? a / b : undefined),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => (b >= 0n && b <= LONGEST_SHIFT ? a << b : undefined),
  ">>": (a, b) => (b >= 0n ? a >> b : undefined),
};

/** The user's enums, and top-level `const`s made of literals, simple arithmetic and each other. */
export class PlainConstants {
  private readonly found = new Map<Binding, PlainConstant>();

  constructor({ modules }: CheckedProgram) {
    for (const statement of modules.flatMap(({ file, body }) => (file.isLibrary ? [] : body))) {
      if (statement.kind === "VariableDeclaration" && statement.declares === "const")
        for (const { target, init } of statement.declarators)
          if (target.kind === "Identifier" && init) this.add(target, "", this.valueOf(init));
      if (statement.kind !== "EnumDeclaration") continue;
      let next: bigint | undefined = 0n;
      for (const { id, init } of statement.members) {
        const value: bigint | undefined = init ? this.numberOf(init) : next;
        this.add(id, `${statement.id.name}.`, value);
        next = value === undefined ? undefined : value + 1n;
      }
    }
  }

  /** An array has the elements that it starts with; the program may write to it. */
  get all(): PlainConstant[] {
    return [...this.found.values()];
  }

  numberOf(node: Expression | Spread): bigint | undefined {
    const value = this.valueOf(node);
    return typeof value === "bigint" ? value : undefined;
  }

  private add({ name, binding }: Identifier, prefix: string, value?: PlainConstant["value"]): void {
    if (binding && value !== undefined) this.found.set(binding, { name: prefix + name, value });
  }

  private valueOf(node: Expression | Spread): PlainConstant["value"] | undefined {
    switch (node.kind) {
      case "Integer":
      case "Boolean":
        return node.value;
      case "Identifier": {
        const value = node.binding && this.found.get(node.binding)?.value;
        return typeof value === "object" ? undefined : value;
      }
      case "Member": {
        const member =
          node.object.kind === "Identifier" && node.object.binding?.members?.get(node.name);
        return member ? this.found.get(member)?.value : undefined;
      }
      case "Cast":
        return node.annotation ? undefined : this.valueOf(node.expression);
      case "Array": {
        const elements = node.elements.map((element) => this.numberOf(element));
        return elements.every((element) => element !== undefined) ? elements : undefined;
      }
      case "Unary": {
        const operand = node.operator === "-" ? this.numberOf(node.operand) : undefined;
        return operand === undefined ? undefined : -operand;
      }
      case "Binary": {
        const [a, b] = [this.numberOf(node.left), this.numberOf(node.right)];
        return a === undefined || b === undefined ? undefined : OPERATORS[node.operator]?.(a, b);
      }
      default:
        return undefined;
    }
  }
}
