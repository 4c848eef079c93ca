// A compiled program in the vendor's dialect alone, with each sound as a WAV file.

import { SymbolNames } from "../../compiler/assembler/names.ts";
import { printStatement } from "../../compiler/assembler/print.ts";
import { printSettings } from "../../compiler/assembler/settings.ts";
import type { Expression, Statement } from "../../compiler/assembler/statement.ts";
import type { Linked } from "../../compiler/link/linked.ts";
import { MAX_RATE, MIN_RATE } from "../../compiler/sound/limits.ts";
import {
  isSoundBlock,
  type SoundBlock,
  type SoundSource,
} from "../../compiler/sound/sound-block.ts";

export interface ExportedSound {
  /** From the export's folder. */
  path: string;
  /** As the program wrote it: a file or an instrument. The library's own sounds are in brackets. */
  name: string;
  source: SoundSource;
  /** The rate that its file states. */
  rate: number;
  samples: Int16Array;
  /** For a sound in the SPI flash: the EQU that holds its address there. */
  flashSymbol?: string;
}

export interface VendorAssembly {
  text: string;
  sounds: ExportedSound[];
}

const NOT_ASCII = /[^ -~]/;
/** Names of devices, which no file on Windows may have. */
const RESERVED_FILE_NAMES = ["con", "prn", "aux", "nul"];
const MOST_STEM_LENGTH = 40;
/** A pause is played more slowly than any encoder takes, so its file states this rate instead. */
const STAND_IN_RATE = 8000;

export function vendorAssembly(linked: Linked): VendorAssembly {
  const sounds: ExportedSound[] = [];
  const stems = new Set(RESERVED_FILE_NAMES);
  const exportSound = (block: SoundBlock, flashSymbol?: string): ExportedSound => {
    const { name, sound: source } = block;
    const path = `sounds/${uniqueStem(name, stems)}.wav`;
    const rate = source.rate >= MIN_RATE && source.rate <= MAX_RATE ? source.rate : STAND_IN_RATE;
    const sound = { path, name, source, rate, samples: source.pcm(), flashSymbol };
    sounds.push(sound);
    return sound;
  };

  const rename = asciiNames(linked.statements);
  const lines = linked.statements.flatMap((statement) => {
    const block = linked.dataBlocks.get(statement);
    if (!block || !isSoundBlock(block))
      return printStatement(renamed(statement, rename), { vendor: true });
    const { path, source, rate } = exportSound(block);
    return [`#INCLUDATA "${path}" ${printSettings(`codec=${source.codec} rate=${rate}`)}`];
  });
  for (const { block, symbol } of linked.flashBlocks)
    if (isSoundBlock(block)) exportSound(block, rename(symbol));
  return { text: `${lines.join("\n")}\n`, sounds };
}

/** A plain file name that is new in any letter case. */
function uniqueStem(name: string, taken: Set<string>): string {
  const fileName = name.replace(/^.*[\\/]|\.(wav|mp3)$/gi, "");
  const words = fileName.toLowerCase().match(/[a-z0-9]+/g) ?? ["sound"];
  const base = words.join("-").slice(0, MOST_STEM_LENGTH);
  let stem = base;
  for (let suffix = 2; taken.has(stem); suffix++) stem = `${base}-${suffix}`;
  taken.add(stem);
  return stem;
}

/** The vendor's own files have other scripts only in comments, so names are kept to ASCII. */
function asciiNames(statements: readonly Statement[]): (name: string) => string {
  const defined = statements.flatMap((statement) =>
    statement.kind === "label" || statement.kind === "equ" ? [statement.name] : [],
  );
  const names = new SymbolNames();
  for (const name of defined) if (!NOT_ASCII.test(name)) names.unique(name);
  const replacements = new Map(
    defined
      .filter((name) => NOT_ASCII.test(name))
      .map((name) => {
        const spelled = name.replace(
          /[^ -~]/gu,
          (letter) => `u${letter.codePointAt(0)!.toString(16)}`,
        );
        return [name, names.unique(spelled)];
      }),
  );
  return (name) => replacements.get(name) ?? name;
}

function renamed(statement: Statement, rename: (name: string) => string): Statement {
  const inExpression = (expression: Expression): Expression => {
    if (typeof expression === "number" || expression.kind === "here") return expression;
    if (expression.kind === "symbol") return { ...expression, name: rename(expression.name) };
    if (expression.kind === "unary")
      return { ...expression, operand: inExpression(expression.operand) };
    return {
      ...expression,
      left: inExpression(expression.left),
      right: inExpression(expression.right),
    };
  };
  switch (statement.kind) {
    case "label":
    case "equ":
      return { ...statement, name: rename(statement.name) };
    case "instruction":
      return { ...statement, operands: statement.operands.map(inExpression) };
    case "dw":
      return { ...statement, values: statement.values.map(inExpression) };
    default:
      return statement;
  }
}
