// The directives that take one line.
import { HEADER_NAME } from "../../chip/header.ts";
import { hex } from "../../chip/hex.ts";
import { findPart, PARTS } from "../../chip/parts.ts";
import { SOUND_ALIGNMENT } from "../../chip/sound-stream.ts";
import type { Exit, Expander, Place } from "./expand.ts";
import { parseFileName } from "./includes.ts";
import { type Directive, nameKey } from "./names.ts";
import { parseExpression } from "./parse-expression.ts";
import { Problem, syntaxProblem } from "./problem.ts";
import { parseSettings } from "./settings.ts";
import type { Radix } from "./substitution.ts";
import { parseNames, splitAtCommas, type Token, unexpected, writtenText } from "./tokens.ts";
import { unpackWords } from "./word-packing.ts";

type Handler = (expander: Expander, operands: readonly Token[], place: Place) => Exit | void;

const RADIXES = new Map<string, Radix>([
  ["DEC", 10], ["10", 10], ["HEX", 16], ["16", 16], ["OCT", 8], ["8", 8],
]); // prettier-ignore

/** For what only shapes the vendor's listing, or sets a limit of its assembler. */
const passOver: Handler = () => {};

const HANDLERS: Partial<Record<Directive, Handler>> = {
  ORG(expander, operands, place) {
    expander.add({ kind: "org", address: parseExpression(operands, expander.variables) }, place);
  },

  ORGALIGN(expander, operands, place) {
    expander.add({ kind: "align", words: parseExpression(operands, expander.variables) }, place);
  },

  VARIABLE(expander, operands) {
    if (operands.length === 0) throw unexpected(undefined, "a name");
    for (const assignment of splitAtCommas(operands)) expander.assign(assignment);
  },

  CONSTANT(expander, operands, place) {
    if (operands.length === 0) throw unexpected(undefined, "a name");
    for (const [name, equals, ...value] of splitAtCommas(operands)) {
      if (name?.kind !== "name") throw unexpected(name, "a name");
      if (equals?.key !== "=") throw unexpected(equals, "`=`");
      expander.defineConstant(name, parseExpression(value, expander.variables), place);
    }
  },

  DWHEX(expander, [text, extra], place) {
    const words =
      text?.kind === "string" && !extra ? unpackWords(text.text.slice(1, -1)) : undefined;
    if (!words)
      throw syntaxProblem(
        "`DWHEX` takes a quoted run of words, each three hex digits from 000 to 3FF.",
      );
    const soundFile = parseSettings(place.span.comment).find(([key]) => key === "sound")?.[1];
    expander.add({ kind: "words", words, soundFile }, place);
  },

  INCLUDE(expander, operands, place) {
    const written = parseFileName(operands);
    const isHeader = nameKey(written.split(/[\\/]/).at(-1) ?? "") === nameKey(HEADER_NAME);
    if (isHeader && !expander.includes.exists(written, place.span))
      return expander.add({ kind: "header" }, place);
    const file = expander.includes.text(written, place, expander.reporter);
    if (file) expander.runFile(file, place);
  },

  INCLUDATA(expander, operands, place) {
    const soundFile = parseFileName(operands);
    const words = expander.includes.sound(
      soundFile,
      parseSettings(place.span.comment),
      place,
      expander.reporter,
    );
    if (!words) return;
    const { address } = expander.assembler;
    expander.add({ kind: "words", words, soundFile }, place);
    if (address % SOUND_ALIGNMENT !== 0)
      throw new Problem(
        "bad-placement",
        `A sound must start on a multiple of ${SOUND_ALIGNMENT} words, and this one is at ${hex(address)}.`,
        `Put \`ORGALIGN ${SOUND_ALIGNMENT}\` before its label.`,
      );
  },

  DEFINE(expander, [name, ...text]) {
    if (name?.kind !== "name") throw unexpected(name, "a name");
    expander.substitution.defines.set(name.key, text);
  },

  UNDEFINE(expander, operands, place) {
    if (operands.length === 0) throw unexpected(undefined, "a name");
    for (const { key, text } of parseNames(operands)) {
      if (expander.substitution.defines.delete(key) || !expander.isDefined(key)) continue;
      const message = `\`${text}\` is no \`#DEFINE\`, and stays defined.`;
      expander.reporter.warn(place, "assembly-syntax", message, "Define it with `#DEFINE`.");
    }
  },

  LOCAL(expander, operands, { context: { parameters } }) {
    if (!parameters) throw syntaxProblem("`LOCAL` belongs inside a macro.");
    const suffix = `@@${++expander.localCount}`;
    for (const name of parseNames(operands))
      parameters.set(name.key, [{ ...name, text: name.text + suffix, key: name.key + suffix }]);
  },

  BREAK(_expander, _operands, { context }) {
    if (!context.canBreak) throw syntaxProblem("`BREAK` belongs inside a `SWITCH` or a loop.");
    return "break";
  },

  EXITM(_expander, [extra], { context }) {
    if (!context.parameters) throw syntaxProblem("`EXITM` belongs inside a macro.");
    if (extra) throw unexpected(extra, "the end of the line");
    return "macro";
  },

  RADIX: setRadix,

  LIST(expander, operands, place) {
    for (const [option, equals, ...value] of splitAtCommas(operands)) {
      if (equals?.key !== "=") continue;
      if (option.key === "R") setRadix(expander, value);
      if (option.key === "P") choosePart(expander, writtenText(value), place);
    }
  },

  TITLE: passOver,
  SUBTITLE: passOver,
  LINES: passOver,
  NEWPAGE: passOver,
  EXPAND: passOver,
  NOEXPAND: passOver,
  MAXMACRODEPTH: passOver,

  END: () => "end",

  ERROR(_expander, operands) {
    throw new Problem(
      "assembly-message",
      messageText(operands) || "The program reached an `ERROR` line.",
    );
  },

  MESSG(expander, operands, place) {
    expander.reporter.warn(place, "assembly-message", messageText(operands));
  },

  EQU() {
    throw syntaxProblem("This `EQU` has no name before it.", "Write `name EQU value`.");
  },
};

function setRadix({ substitution }: Expander, [name, extra]: readonly Token[]): void {
  const radix = RADIXES.get(name?.key);
  if (!radix) throw unexpected(name, "`DEC`, `HEX` or `OCT`");
  if (extra) throw unexpected(extra, "the end of the line");
  substitution.radix = radix;
}

/** The vendor has more parts than are known here, so another name is no error. */
function choosePart({ assembler, reporter }: Expander, name: string, place: Place): void {
  const part = findPart(name);
  if (part) assembler.target = { ...assembler.target, part };
  else
    reporter.warn(
      place,
      "bad-setting",
      `There is no part called ${name} here, so this line chooses none.`,
      `The parts are ${PARTS.map((known) => known.name).join(", ")}.`,
    );
}

const messageText = (tokens: readonly Token[]): string =>
  writtenText(tokens).replace(/^"([^"]*)"$/, "$1");

export function runDirective(
  expander: Expander,
  head: Token,
  operands: readonly Token[],
  place: Place,
): Exit | "unknown" {
  const handler = head.kind === "name" ? HANDLERS[head.key as Directive] : undefined;
  return handler ? (handler(expander, operands, place) ?? undefined) : "unknown";
}
