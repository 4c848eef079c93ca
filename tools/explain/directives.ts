// The assembler's directives and selectors, each with an example that a test assembles.
import { type Directive, DIRECTIVES, nameKey } from "../../compiler/assembler/names.ts";
import { SELECTORS } from "../../compiler/assembler/statement.ts";
import { hex } from "../../chip/hex.ts";
import { joinSections, wrapped } from "../../lang/plain-text.ts";

export interface DirectiveExplanation {
  readonly syntax: string;
  readonly summary: string;
  readonly example: readonly string[];
}

const note = (syntax: string, summary: string, example: string): DirectiveExplanation => ({
  syntax,
  summary,
  example: example.split(" / "),
});

const MACRO = note(
  "name MACRO a,b ... ENDM",
  "Defines a macro. Each call is replaced by its lines, with the arguments put in as text.",
  "put MACRO register,value / MVLA value / MVAT register / ENDM / put PB,5",
);
const IF = note(
  "IF value ... ELSE ... ENDIF",
  "Assembles the first stretch if the value is not 0, and otherwise the second. The choice is made once, by the assembler; the chip chooses with skips.",
  "LOUD EQU 1 / IF LOUD / MVLA 15 / ELSE / MVLA 4 / ENDIF",
);
const FOR = note(
  "FOR i=first TO last ... ENDFOR",
  "Repeats its lines once for each value, `last` included. The assembler writes every round out, so it costs ROM and no cycles of its own.",
  "FOR at=0x10 TO 0x13 / MVAM at / ENDFOR",
);
const SWITCH = note(
  "SWITCH value, CASE value, BREAK, DEFAULT, ENDSW",
  "Assembles from the matching `CASE`, or else from `DEFAULT`, and falls through until `BREAK`, as C does.",
  "MODEL EQU 2 / SWITCH MODEL / CASE 2 / MVLA 8 / BREAK / DEFAULT / MVLA 4 / ENDSW",
);

const assumed = (syntax: string, summary: string, example: string): DirectiveExplanation =>
  note(syntax, `${summary} This meaning is assumed: the vendor's may differ.`, example);

const CBLOCK = assumed(
  "CBLOCK first ... ENDC",
  "Gives the names on its lines one number after another; `name:2` takes two. Without `first`, it goes on from the last block.",
  "CBLOCK 0x08 / count, total:2 / flags / ENDC / MVAM flags",
);
const WHILE = assumed(
  "WHILE value ... ENDW",
  "Repeats its lines for as long as the value is not 0. The assembler writes every round out.",
  "VARIABLE at=8 / WHILE at<12 / MVAM at / at=at+1 / ENDW",
);
const REPEAT = assumed(
  "REPEAT ... UNTIL value",
  "Repeats its lines, at least once, until the value is not 0. The assembler writes every round out.",
  "VARIABLE at=8 / REPEAT / MVAM at / at=at+1 / UNTIL at==12",
);
const LISTING = assumed(
  "TITLE, SUBTITLE, LINES, NEWPAGE, EXPAND, NOEXPAND",
  "They shape the vendor's listing, and are passed over here.",
  'TITLE "toy" / SUBTITLE "keys" / LINES 60 / NEWPAGE / EXPAND / NOEXPAND',
);

const NOTES: Readonly<Record<Directive, DirectiveExplanation>> = {
  ORG: note(
    "ORG address",
    "Places what follows from that address. The chip starts at 0, an interrupt goes to 0x010, and 0x01F to 0x3FF is reserved.",
    "ORG 0x500 / start: NOP",
  ),
  ORGALIGN: note(
    "ORGALIGN n",
    "Moves on to the next multiple of `n`. A sound must start on a multiple of 16, and a table that does is quick to index.",
    "ORGALIGN 16 / squares: DW 0,1,4,9",
  ),
  EQU: note(
    "name EQU value",
    "Names a constant, such as an address in RAM. It takes no room.",
    "count EQU 0x08 / INCM count",
  ),
  VARIABLE: note(
    "VARIABLE name=value",
    "Names a number that `name=value` can change as the assembler reads on. The chip never sees it.",
    "VARIABLE next=8 / MVAM next / next=next+1 / MVAM next",
  ),
  DW: note(
    "DW value",
    "Places one 10-bit word in ROM, for `RDN` to read. Several values on a line go beyond the vendor's dialect.",
    "table: DW 0x2A5 / DW 19",
  ),
  DWHEX: note(
    'DWHEX "digits"',
    "Places a word for every three hex digits. ny6 writes sounds this way; it is not in the vendor's dialect.",
    'DWHEX "2A5013"',
  ),
  END: note("END", "Ends the file. The lines after it are not read.", "HALT / END"),
  INCLUDE: note(
    '#INCLUDE "file"',
    "Reads another file here. Its path starts from this file's folder. `NY6.h`, which names the registers, is built in.",
    '#INCLUDE "NY6.h" / MVTA PA',
  ),
  INCLUDATA: note(
    '#INCLUDATA "file"',
    "Encodes a sound file and places it, for `PLAY`. It must start on a multiple of 16.",
    'ORGALIGN 16 / hello: #INCLUDATA "hello.wav"',
  ),
  DEFINE: note(
    "#DEFINE name text",
    "Replaces the name by the text, before a line is split into operands.",
    "#DEFINE TICK INT0,3 / INTSB TICK",
  ),
  MACRO,
  ENDM: MACRO,
  LOCAL: note(
    "LOCAL x,y",
    "Inside a macro, makes these names new in each call, so that its labels do not clash.",
    "wait MACRO / LOCAL again / again: DECM 8 / SCEZ / JMP again / ENDM / wait / wait",
  ),
  IF,
  ELSE: IF,
  ENDIF: IF,
  IFDEF: note(
    "IFDEF name ... ELSE ... ENDIF",
    "Assembles the first stretch if the name is defined.",
    "#DEFINE DEMO 1 / IFDEF DEMO / MVLA 1 / ENDIF",
  ),
  IFNDEF: note(
    "IFNDEF name ... ELSE ... ENDIF",
    "Assembles the first stretch if the name is not defined.",
    "IFNDEF DEMO / MVLA 0 / ENDIF",
  ),
  FOR,
  TO: FOR,
  ENDFOR: FOR,
  SWITCH,
  CASE: SWITCH,
  BREAK: SWITCH,
  DEFAULT: SWITCH,
  ENDSW: SWITCH,
  ERROR: note(
    "ERROR text",
    "Stops the build with that message. It belongs inside an `IF`.",
    "KEYS EQU 4 / IF KEYS > 8 / ERROR too many keys / ENDIF",
  ),
  MESSG: note('MESSG "text"', "Gives a warning with that text.", 'MESSG "demo build"'),
  ELIF: assumed(
    "IF value ... ELIF value ... ENDIF",
    "Assembles its stretch if its value is not 0, and no stretch above it was chosen.",
    "MODEL EQU 2 / IF MODEL==1 / MVLA 4 / ELIF MODEL==2 / MVLA 8 / ENDIF",
  ),
  UNDEFINE: assumed("#UNDEFINE name", "Forgets a `#DEFINE`.", "#DEFINE DEMO 1 / #UNDEFINE DEMO"),
  CONSTANT: assumed(
    "CONSTANT name=value",
    "Defines constants, as `EQU` does.",
    "CONSTANT loud=15, soft=4 / MVLA loud",
  ),
  CBLOCK,
  ENDC: CBLOCK,
  WHILE,
  ENDW: WHILE,
  REPEAT,
  UNTIL: REPEAT,
  EXITM: assumed(
    "EXITM",
    "Ends this call of the macro that it is in.",
    "add MACRO n / IF n==0 / EXITM / ENDIF / ADDL n / ENDM / add 0",
  ),
  RADIX: assumed(
    "RADIX DEC, HEX or OCT",
    "Sets the base of the numbers below it that state none.",
    "RADIX HEX / MVAM 3F",
  ),
  LIST: assumed(
    "LIST p=PART, r=RADIX",
    "Chooses the part and the radix. Its other options are passed over.",
    "LIST p=NY6B035A, c=on",
  ),
  TITLE: LISTING,
  SUBTITLE: LISTING,
  LINES: LISTING,
  NEWPAGE: LISTING,
  EXPAND: LISTING,
  NOEXPAND: LISTING,
  MAXMACRODEPTH: assumed(
    "MAXMACRODEPTH n",
    "Sets how deep the vendor's assembler lets macros nest. It is passed over here.",
    "MAXMACRODEPTH 16",
  ),
};

const SAMPLE = 0x12345;

const SELECTOR_NOTES = Object.entries(SELECTORS).map(([name, { shift, bits }]) => {
  const part = hex((SAMPLE >> shift) % 2 ** bits, bits / 4);
  const summary = `Bits ${shift + bits - 1} to ${shift} of the value, as the assembler works it out. An address goes into RPT a nibble at a time: Low0, Low1, Mid0, Mid1, High0, High1.`;
  const example = `${bits === 4 ? "MVLA" : "DW"} ${name}(${hex(SAMPLE)}) ; ${part}`;
  return [nameKey(name), note(`${name}(value)`, summary, example)] as const;
});

const BY_KEY = new Map([...Object.entries(NOTES), ...SELECTOR_NOTES]);

export const DIRECTIVE_TERMS: readonly string[] = [...DIRECTIVES, ...Object.keys(SELECTORS)];

/** In any letter case, with or without its `#`. */
export const explainDirective = (term: string): DirectiveExplanation | undefined =>
  BY_KEY.get(nameKey(term.replace(/^#/, "")));

export function formatDirective({ syntax, summary, example }: DirectiveExplanation): string {
  return joinSections([
    [`${syntax}: for the assembler`],
    wrapped(summary, "  "),
    ["Example:", ...example.map((line) => `  ${line}`)],
  ]);
}
