import { HEADER_SYMBOLS } from "../../chip/header.ts";
import { MNEMONIC_ALIASES, MNEMONICS } from "../../chip/instructions.ts";
import { SELECTORS } from "./statement.ts";

/**
 * Words that the vendor's assembler is known to have, and whose meanings are assumed (grade A).
 * They are not reserved: a program may have a macro or a #DEFINE of such a name, which then wins.
 */
// prettier-ignore
export const ASSUMED_DIRECTIVES = [
  "ELIF", "UNDEFINE", "CONSTANT", "CBLOCK", "ENDC", "WHILE", "ENDW", "REPEAT", "UNTIL", "EXITM",
  "RADIX", "LIST", "TITLE", "SUBTITLE", "LINES", "NEWPAGE", "EXPAND", "NOEXPAND", "MAXMACRODEPTH",
] as const;

export const isAssumedDirective = (key: string): boolean =>
  (ASSUMED_DIRECTIVES as readonly string[]).includes(key);

/** IFDEF finds it. What value the vendor's assembler gives it is not known. */
export const PROCESSOR_SYMBOL = "__PROCESSOR__";

// prettier-ignore
export const DIRECTIVES = [
  "ORG", "ORGALIGN", "EQU", "VARIABLE", "DW", "DWHEX", "END", "INCLUDE", "INCLUDATA", "DEFINE",
  "MACRO", "LOCAL", "ENDM", "IF", "IFDEF", "IFNDEF", "ELSE", "ENDIF", "FOR", "TO", "ENDFOR",
  "SWITCH", "CASE", "BREAK", "DEFAULT", "ENDSW", "ERROR", "MESSG", ...ASSUMED_DIRECTIVES,
] as const;
export type Directive = (typeof DIRECTIVES)[number];

export const NAME_START = String.raw`\p{ID_Start}_@`;
export const NAME_PART = String.raw`\p{ID_Continue}@`;

/** Names are the same in any letter case. */
export const nameKey = (name: string): string => name.toUpperCase();

/** Keys of the words that the assembler gives a meaning of its own. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  [...MNEMONICS, ...Object.keys(MNEMONIC_ALIASES), ...DIRECTIVES, ...Object.keys(SELECTORS)].map(
    nameKey,
  ),
);

const ILLEGAL = new RegExp(`[^${NAME_PART}]+`, "gu");
const STARTS_WELL = new RegExp(`^[${NAME_START}]`, "u");

/** Hands out legal names that differ, in any letter case, from each other, keywords and NY6.h. */
export class SymbolNames {
  private readonly taken = new Set([...KEYWORDS, ...HEADER_SYMBOLS.map(({ name }) => name)]);
  private readonly lastSuffix = new Map<string, number>();

  /** A new name as close to `wanted`, which may be any text, as the assembler allows. */
  unique(wanted: string): string {
    const cleaned = wanted.replace(ILLEGAL, "_").replace(/(?<=[^_])_$/, "");
    const base = STARTS_WELL.test(cleaned) ? cleaned : `_${cleaned}`;
    let suffix = this.lastSuffix.get(nameKey(base)) ?? 1;
    let name = base;
    while (this.taken.has(nameKey(name))) name = `${base}_${++suffix}`;
    this.lastSuffix.set(nameKey(base), suffix);
    this.taken.add(nameKey(name));
    return name;
  }
}
