// Assembly as objects: what the compiler hands over, and what assembly text is parsed into.
import { INSTRUCTIONS, type Mnemonic } from "../../chip/instructions.ts";
import type { MaskOptions } from "../../chip/mask-options.ts";
import type { Part } from "../../chip/parts.ts";
import type { FlashRecord } from "../../chip/rom.ts";
import type { Note } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";

/** The bits that each selector takes from a value. */
export const SELECTORS = {
  Low: { shift: 0, bits: 8 },
  Mid: { shift: 8, bits: 8 },
  High: { shift: 16, bits: 8 },
  Low0: { shift: 0, bits: 4 },
  Low1: { shift: 4, bits: 4 },
  Mid0: { shift: 8, bits: 4 },
  Mid1: { shift: 12, bits: 4 },
  High0: { shift: 16, bits: 4 },
  High1: { shift: 20, bits: 4 },
} as const;
export type Selector = keyof typeof SELECTORS;

export type UnaryOperator = "-" | "~" | "!" | Selector;
export type BinaryOperator =
  | "+" | "-" | "*" | "/" | "%" | "<<" | ">>" | "&" | "|" | "^"
  | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||"; // prettier-ignore

export type Expression =
  | number
  | { readonly kind: "symbol"; readonly name: string; readonly span?: Span }
  /** `$`, the address of the statement. */
  | { readonly kind: "here" }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    };

export const symbol = (name: string): Expression => ({ kind: "symbol", name });

export const binary = (
  left: Expression,
  operator: BinaryOperator,
  right: Expression,
): Expression => ({
  kind: "binary",
  operator,
  left,
  right,
});

/** `base+by`, or just `base`. */
export const offset = (base: Expression, by: number): Expression =>
  by === 0 ? base : binary(base, by < 0 ? "-" : "+", Math.abs(by));

const NIBBLE_SELECTORS = ["Low0", "Low1", "Mid0", "Mid1", "High0", "High1"] as const;

/** Nibble 0-5 of a value, lowest first. */
export const nibbleOf = (operand: Expression, index: number): Expression => ({
  kind: "unary",
  operator: NIBBLE_SELECTORS[index],
  operand,
});

/** A macro call or an include. */
export interface ChainLink extends Note {
  readonly isCall?: boolean;
}

/** Where a statement came from, for diagnostics. */
export interface Origin {
  readonly span?: Span;
  /** The macro calls and includes that led to it, innermost first. */
  readonly notes?: readonly ChainLink[];
}

export type StatementBody =
  /** A line of its own: `comment`, or an empty line without one. */
  | { readonly kind: "comment" }
  /** Defines the names of NY6.h. */
  | { readonly kind: "header" }
  /** Comes before any word. Without it: an NY6C with the default options. */
  | {
      readonly kind: "target";
      readonly part: Part;
      readonly options: MaskOptions;
      readonly flash?: FlashRecord;
    }
  | { readonly kind: "label"; readonly name: string }
  | { readonly kind: "equ"; readonly name: string; readonly value: Expression }
  | { readonly kind: "org"; readonly address: Expression }
  | { readonly kind: "align"; readonly words: Expression }
  /** JMP and CALL take a whole address and keep its low 16 bits; BANK is the program's business. */
  | {
      readonly kind: "instruction";
      readonly mnemonic: Mnemonic;
      readonly operands: readonly Expression[];
    }
  /** One data word for each value. */
  | { readonly kind: "dw"; readonly values: readonly Expression[] }
  /** Bulk data. `soundFile` marks it as an encoded sound, and names it. */
  | { readonly kind: "words"; readonly words: Uint16Array; readonly soundFile?: string };

/** Names must come from `SymbolNames`. A comment may hold any text, newlines too. */
export type Statement = StatementBody & Origin & { readonly comment?: string };

/** The ROM words that a statement takes. */
export function wordCount(statement: Statement): number {
  if (statement.kind === "instruction") return INSTRUCTIONS[statement.mnemonic].words;
  if (statement.kind === "dw") return statement.values.length;
  return statement.kind === "words" ? statement.words.length : 0;
}
