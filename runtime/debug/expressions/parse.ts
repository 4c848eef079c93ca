// The expressions that a debugger takes: those of the language that change nothing. The runtime
// works from a ROM and its debug information alone, so it cannot use the compiler's parser.
import { InputError, quote } from "../../inputs/input.ts";

export type Expression =
  | { readonly kind: "literal"; readonly value: bigint | boolean | string }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "member"; readonly object: Expression; readonly name: string }
  | { readonly kind: "index"; readonly object: Expression; readonly index: Expression }
  | { readonly kind: "cast"; readonly operand: Expression; readonly type: string }
  /** A unary, binary or conditional operator, or a function of `Math`. */
  | { readonly kind: "operation"; readonly operator: string; readonly operands: Expression[] };

/** Also bounds the depth of the tree. */
const LONGEST_EXPRESSION = 1000;

const TOKEN =
  /\d[\w.]*|[\p{ID_Start}_$#@][\p{ID_Continue}$@]*|"[^"]*"|'[^']*'|[=!]==?|>>>=?|<<=?|>>=?|\+\+|--|&&|\|\||\*\*|[-+*/%&|^<>]=|\S/gu;
const NAME = /^[\p{ID_Start}_$#@]/u;
const ASSIGNMENT = /^(\+\+|--|([-+*/%&|^]|<<|>>>?)?=)$/;

/** From the loosest to the tightest, as in TypeScript. */
// prettier-ignore
const PRECEDENCE = [
  ["||"], ["&&"], ["|"], ["^"], ["&"], ["===", "!==", "==", "!="], ["<", "<=", ">", ">=", "as"],
  ["<<", ">>", ">>>"], ["+", "-"], ["*", "/", "%"], ["**"],
];
const PREFIXES = ["!", "-", "+", "~"];
const FUNCTIONS = ["abs", "min", "max"];

const HELP = "Use variables, numbers and operators, as in `score > 3 && !isOver`.";

/** Throws an InputError. */
export function parseExpression(text: string): Expression {
  if (text.length > LONGEST_EXPRESSION)
    throw new InputError(`The expression is over ${LONGEST_EXPRESSION} characters long.`, HELP);
  return new Parser(text).whole();
}

const operation = (operator: string, ...operands: Expression[]): Expression => ({
  kind: "operation",
  operator,
  operands,
});

class Parser {
  private readonly tokens: string[];

  constructor(private readonly text: string) {
    this.tokens = text.match(TOKEN) ?? [];
  }

  whole(): Expression {
    const expression = this.conditional();
    if (this.tokens.length > 0) throw this.unexpected();
    return expression;
  }

  private conditional(): Expression {
    const test = this.binary(0);
    if (!this.takes("?")) return test;
    const ifTrue = this.conditional();
    this.expect(":");
    return operation("?", test, ifTrue, this.conditional());
  }

  /** Precedence climbing: takes the operators of level `loosest` and tighter. */
  private binary(loosest: number): Expression {
    let left = this.unary();
    for (;;) {
      const [operator] = this.tokens;
      const level = PRECEDENCE.findIndex((operators) => operators.includes(operator));
      if (level < loosest) return left;
      this.tokens.shift();
      if (operator === "as") left = { kind: "cast", operand: left, type: this.name() };
      else left = operation(operator, left, this.binary(operator === "**" ? level : level + 1));
    }
  }

  private unary(): Expression {
    const prefix = PREFIXES.find((operator) => this.takes(operator));
    if (prefix) {
      const operand = this.unary();
      if (this.tokens[0] !== "**") return operation(prefix, operand);
      throw new InputError(
        `\`${prefix}\` before a power needs brackets.`,
        `Write \`(${prefix}a) ** b\` or \`${prefix}(a ** b)\`.`,
      );
    }
    for (let object = this.primary(); ;) {
      if (this.takes(".")) object = { kind: "member", object, name: this.name() };
      else if (this.takes("[")) object = { kind: "index", object, index: this.closedBy("]") };
      else if (this.takes("(")) object = this.call(object);
      else return object;
    }
  }

  private call(callee: Expression): Expression {
    const isMath = (object: Expression) => object.kind === "name" && object.name === "Math";
    if (callee.kind !== "member" || !isMath(callee.object) || !FUNCTIONS.includes(callee.name))
      throw new InputError(
        "The debugger cannot call that function.",
        "It knows `Math.abs`, `Math.min` and `Math.max`. For a pin's level, write `$A0`.",
      );
    const operands = [this.conditional()];
    while (callee.name !== "abs" && this.takes(",")) operands.push(this.conditional());
    this.expect(")");
    return operation(callee.name, ...operands);
  }

  private primary(): Expression {
    if (this.takes("(")) return this.closedBy(")");
    const [token = ""] = this.tokens;
    const value = literalOf(token);
    if (value === undefined) return { kind: "name", name: this.name() };
    this.tokens.shift();
    return { kind: "literal", value };
  }

  private closedBy(closer: string): Expression {
    const inner = this.conditional();
    this.expect(closer);
    return inner;
  }

  private name(): string {
    if (!NAME.test(this.tokens[0] ?? "")) throw this.unexpected();
    return this.tokens.shift()!;
  }

  private takes(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private expect(token: string): void {
    if (!this.takes(token)) throw this.unexpected();
  }

  private unexpected(): InputError {
    const [token] = this.tokens;
    const text = quote(this.text.trim());
    if (token === undefined) return new InputError(`${text} is not finished.`, HELP);
    if (ASSIGNMENT.test(token))
      return new InputError(`${text} would change a variable.`, "To compare, write `===`.");
    return new InputError(`${quote(token)} is not expected in ${text}.`, HELP);
  }
}

function literalOf(token: string): bigint | boolean | string | undefined {
  if (token === "true" || token === "false") return token === "true";
  if (/^["']./.test(token)) return token.slice(1, -1);
  if (!/^\d/.test(token)) return undefined;
  const digits = token.replaceAll("_", "");
  if (/^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.test(digits)) return BigInt(digits);
  throw new InputError(`${quote(token)} is not a whole number.`, "Write 12, 0x0C or 0b1100.");
}

/** The names that an expression starts from: `a` and `i` in `a[i].count`. */
export function namesIn(expression: Expression): string[] {
  switch (expression.kind) {
    case "literal":
      return [];
    case "name":
      return [expression.name];
    case "member":
      return namesIn(expression.object);
    case "index":
      return [expression.object, expression.index].flatMap(namesIn);
    case "cast":
      return namesIn(expression.operand);
    case "operation":
      return expression.operands.flatMap(namesIn);
  }
}
