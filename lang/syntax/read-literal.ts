import type { Expression, Identifier, StringLiteral, TemplateText } from "./ast.ts";
import type { Cst } from "./cst.ts";

/** Far more than the 64 bits that arithmetic can use; it keeps `1e999999999` from taking all memory. */
const MAX_DIGITS = 400;
const WITH_RADIX = /^0(x[\da-f]+(_[\da-f]+)*|b[01]+(_[01]+)*|o[0-7]+(_[0-7]+)*)$/i;
const DECIMAL = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

export function readIdentifier(node: Cst): Identifier {
  const name = node.rule === "string" ? readString(node).value : node.text;
  return { kind: "Identifier", span: node.span, name };
}

export function readNumber(node: Cst): Expression {
  const { text, span } = node;
  const tooLarge = (): Expression =>
    node.error("This number has too many digits.", "Variables hold at most 32 bits.");
  if (text.length > MAX_DIGITS) return tooLarge();
  const digits = text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
  if (WITH_RADIX.test(text)) return { kind: "Integer", span, value: BigInt(digits) };
  if (/^(\d+|0[xbo][\da-f]+)n$/i.test(digits)) return node.refuse("bigint");
  const decimal = DECIMAL.exec(digits);
  if (!decimal) return node.error(`\`${text}\` is not a number.`, numberHelp(text));
  if (/^0\d/.test(digits)) {
    const help = "Drop the leading zero, or write `0b` before binary and `0o` before octal.";
    return node.error(`\`${text}\` starts with a zero, which is ambiguous.`, help);
  }
  const [, whole, fraction = "", exponent = "0"] = decimal;
  const shift = Number(exponent) - fraction.length;
  if (Math.abs(shift) > MAX_DIGITS) return tooLarge();
  const mantissa = BigInt(whole + fraction);
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return { kind: "Integer", span, value: mantissa * scale };
  if (mantissa % scale === 0n) return { kind: "Integer", span, value: mantissa / scale };
  return { kind: "Fraction", span, value: Number(digits) };
}

function numberHelp(text: string): string {
  if (/\d(ms|s|us|min)$/.test(text)) return "Times are plain numbers of milliseconds: `500`.";
  return "Write numbers as `255`, `0xFF` or `0b1111_1111`. A name cannot start with a digit.";
}

export function readString(node: Cst): StringLiteral {
  return { kind: "String", span: node.span, value: unescape(node.text.slice(1, -1), node) };
}

export function readTemplateText(node: Cst): TemplateText {
  const span = node.wholeSpan;
  return { span, value: unescape(node.reading.text.slice(span.start, span.end), node) };
}

const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]+)\}|(.))/gs;
const SINGLE_ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  b: "\b",
  f: "\f",
  v: "\v",
  "0": "\0",
  "\n": "",
};

function unescape(text: string, node: Cst): string {
  return text.replace(ESCAPE, (escape, byte?: string, unit?: string, point?: string) => {
    const code = parseInt(byte ?? unit ?? point ?? "", 16);
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    const letter = escape[1];
    if (!/[xu1-9]/.test(letter)) return SINGLE_ESCAPES[letter] ?? letter;
    const help = "In a path, write `/` or a doubled backslash.";
    node.error(`\`${escape}\` is not a valid escape in a string.`, help);
    return escape;
  });
}
