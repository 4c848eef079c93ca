// The files that the vendor's assembler and encoder need, made in memory.

import { crc32 } from "../../chip/checksum.ts";
import { HEADER_NAME, headerText } from "../../chip/header.ts";
import { hex } from "../../chip/hex.ts";
import { type Part, PINS_PER_PORT } from "../../chip/parts.ts";
import { SFR } from "../../chip/registers.ts";
import { WORD_KIND } from "../../chip/rom.ts";
import { smallestPartFor } from "../../compiler/link/memory-map.ts";
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { columns, joinSections, printable, wrapped } from "../../lang/plain-text.ts";
import type { LoadedProgram } from "../host/load.ts";
import { fileNameOf, programName } from "../host/paths.ts";
import { stamped } from "../host/stamp.ts";
import {
  assumptionLines,
  maskOptionLines,
  partLines,
  pinLines,
  portBLines,
  UNTRIED,
} from "./factory-sheet.ts";
import { CodeSurvey } from "./code-survey.ts";
import { aboutDialect, type Assumption, assumptionsOf } from "./reliance.ts";
import { soundLines } from "./sound-sheet.ts";
import { vendorAssembly } from "./vendor-assembly.ts";

export const SHEET_NAME = "FACTORY.txt";

export interface ExportedFile {
  /** From the export's folder, with forward slashes. */
  path: string;
  bytes: Uint8Array;
  about: string;
}

export interface Export {
  /** The sheet comes first, and lists the others with their checksums. */
  files: ExportedFile[];
  assumptions: Assumption[];
  smallestPart: Part;
}

export const checksumText = (bytes: Uint8Array): string => `crc32 ${hex(crc32(bytes), 8)}`;

const textFile = (path: string, text: string, about: string): ExportedFile => ({
  path,
  bytes: new TextEncoder().encode(text),
  about,
});

/** Assembly is the vendor's input already, so it gets only the sheet and the header. */
export function exportProgram(program: LoadedProgram): Export {
  const { path, rom, flash, debugInfo, build } = program;
  const name = programName(path);
  const assembly = build && vendorAssembly(build);
  const sounds = assembly?.sounds ?? [];
  const files: ExportedFile[] = [
    ...(assembly
      ? [textFile(`${name}.asm`, assembly.text, "the program, in the vendor's dialect")]
      : []),
    textFile(HEADER_NAME, headerText(), "register names, and ny6's values for their bits"),
    ...sounds.map(({ path: soundPath, samples, rate }) => ({
      path: soundPath,
      bytes: writeWav(samples, rate),
      about: "a sound, 16-bit mono",
    })),
  ];
  if (assembly && flash && rom.flash)
    files.push({
      path: rom.flash.name,
      bytes: flash,
      about: "the flash image, for ny6's emulator only",
    });

  const code = new CodeSurvey(rom, build?.debugInfo);
  const assumptions = [
    ...assumptionsOf(code),
    ...aboutDialect(program.assembly?.assumedWords ?? []),
  ];
  const smallestPart = build?.map.smallestPart ?? smallestPartOf(code);
  const sheet = joinSections([
    [printable(`${fileNameOf(path)} for the ${rom.part.name}`)],
    wrapped(UNTRIED),
    partLines(rom.part, smallestPart),
    ["FILES", ...columns(files.map((file) => [file.path, checksumText(file.bytes), file.about]))],
    soundLines(sounds),
    maskOptionLines(code),
    pinLines(code, debugInfo?.parts ?? []),
    portBLines(code),
    assumptionLines(assumptions),
  ]);
  const about = "mask options, pins, codecs and what to check";
  return {
    files: [textFile(SHEET_NAME, stamped(`${sheet}\n`), about), ...files],
    assumptions,
    smallestPart,
  };
}

function smallestPartOf({ rom, ports, registers }: CodeSurvey): Part {
  const needs = {
    codeEnd: rom.kinds.lastIndexOf(WORD_KIND.code) + 1,
    romEnd: rom.words.length,
    pins: (Math.max(0, ...ports) + 1) * PINS_PER_PORT,
    flash: registers.has(SFR.SPIC) || registers.has(SFR.SPIV),
  };
  return smallestPartFor(needs) ?? rom.part;
}
