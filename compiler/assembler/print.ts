// Statements as text that assembles, with no other file, to the same ROM.
import { HEADER_NAME } from "../../chip/header.ts";
import { hex } from "../../chip/hex.ts";
import { formatMaskOptions } from "../../chip/mask-options.ts";
import { printable } from "../../lang/plain-text.ts";
import { PRECEDENCE } from "./operators.ts";
import { printSettings, quoted } from "./settings.ts";
import { type Expression, SELECTORS, type Statement } from "./statement.ts";
import { packWords } from "./word-packing.ts";

export interface PrintOptions {
  /** Only what the vendor's dialect has: one word to a DW, and each sound as an #INCLUDATA. */
  readonly vendor?: boolean;
}

const INDENT = " ".repeat(8);
const COMMENT_COLUMN = 40;
const WORDS_PER_DW = 8;
const WORDS_PER_DWHEX = 32;
const TIGHTEST = 11;

export function printAssembly(
  statements: readonly Statement[],
  options: PrintOptions = {},
): string {
  return statements
    .map((statement) => `${printStatement(statement, options).join("\n")}\n`)
    .join("");
}

/** One line, or several for bulk data and long comments. */
export function printStatement(statement: Statement, options: PrintOptions = {}): string[] {
  const lines = printBody(statement, options);
  if (statement.comment === undefined) return lines.length > 0 ? lines : [""];
  // The space after the semicolon keeps any comment from being read as a setting.
  const comments = statement.comment
    .split(/\r\n?|\n/)
    .map((text) => `; ${printable(text)}`.trimEnd());
  if (lines.length !== 1 || comments.length > 1 || lines[0].includes(";"))
    return [...comments, ...lines];
  return [`${lines[0].padEnd(COMMENT_COLUMN - 1)} ${comments[0]}`];
}

export function printExpression(expression: Expression, context: number = 0): string {
  if (typeof expression === "number")
    return Math.abs(expression) < 10 ? `${expression}` : hex(expression);
  switch (expression.kind) {
    case "here":
      return "$";
    case "symbol":
      return expression.name;
    case "unary": {
      const { operator, operand } = expression;
      if (operator in SELECTORS) return `${operator}(${printExpression(operand)})`;
      return operator + printExpression(operand, TIGHTEST);
    }
    case "binary": {
      const { left, operator, right } = expression;
      const level = PRECEDENCE[operator];
      // Assemblers disagree on precedence, so only a run of one level goes without brackets.
      const isRun =
        typeof left !== "number" && left.kind === "binary" && PRECEDENCE[left.operator] === level;
      const text =
        printExpression(left, isRun ? 0 : TIGHTEST) + operator + printExpression(right, TIGHTEST);
      return context > level ? `(${text})` : text;
    }
  }
}

const operation = (name: string, operands: string): string =>
  `${INDENT}${name.padEnd(7)} ${operands}`.trimEnd();

const list = (values: readonly Expression[]): string =>
  values.map((value) => printExpression(value)).join(",");

function printBody(statement: Statement, { vendor = false }: PrintOptions): string[] {
  switch (statement.kind) {
    case "comment":
      return [];
    case "header":
      return [`#INCLUDE "${HEADER_NAME}"`];
    case "target": {
      const { part, options, flash } = statement;
      const image = flash ? [`flash=${quoted(flash.name)} checksum=${hex(flash.checksum, 8)}`] : [];
      return [`chip=${part.name}`, ...formatMaskOptions(options), ...image].map(printSettings);
    }
    case "label":
      return [`${statement.name}:`];
    case "equ":
      return [`${statement.name.padEnd(23)} EQU ${printExpression(statement.value)}`];
    case "org":
      return [operation("ORG", printExpression(statement.address))];
    case "align":
      return [operation("ORGALIGN", printExpression(statement.words))];
    case "instruction":
      return [operation(statement.mnemonic, list(statement.operands))];
    case "dw":
      return printTable(statement.values, vendor);
    case "words":
      return printWords(statement.words, statement.soundFile, vendor);
  }
}

function rows(
  length: number,
  width: number,
  print: (from: number, to: number) => string,
): string[] {
  return Array.from({ length: Math.ceil(length / width) }, (_, row) =>
    print(row * width, (row + 1) * width),
  );
}

function printTable(values: readonly Expression[], vendor: boolean): string[] {
  const width = vendor ? 1 : WORDS_PER_DW;
  return rows(values.length, width, (from, to) => operation("DW", list(values.slice(from, to))));
}

function printWords(words: Uint16Array, soundFile: string | undefined, vendor: boolean): string[] {
  if (soundFile === undefined) return printTable([...words], vendor);
  if (vendor) return [`#INCLUDATA "${printable(soundFile).replaceAll('"', "'")}"`];
  const packed = packWords(words);
  const lines = rows(
    packed.length,
    3 * WORDS_PER_DWHEX,
    (from, to) => `${INDENT}DWHEX   "${packed.slice(from, to)}"`,
  );
  if (lines.length > 0) lines[0] += ` ${printSettings(`sound=${quoted(soundFile)}`)}`;
  return lines;
}
