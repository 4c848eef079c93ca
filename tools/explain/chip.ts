// An instruction or a register: what it does, its traps, how well that is known, and an example.

import { type Evidence, documented } from "../../chip/grade.ts";
import { hex } from "../../chip/hex.ts";
import {
  findInstruction,
  type Instruction,
  instructionSyntax,
  MNEMONIC_ALIASES,
  MNEMONICS,
  OPERAND_FIELDS,
  type OperandField,
} from "../../chip/instructions.ts";
import { FIELDS, MEMORY_REGISTERS, type Register, SYSTEM_REGISTERS } from "../../chip/registers.ts";
import { columns, counted, joinSections, wrapped } from "../../lang/plain-text.ts";
import { INSTRUCTION_NOTES, type Note } from "./instruction-notes.ts";
import { CPU_REGISTER_NOTES, REGISTER_NOTES } from "./register-notes.ts";
import { type ExampleStep, runExample } from "./worked-example.ts";

export interface ChipExplanation {
  name: string;
  /** What it does, or is for. */
  summary: string;
  /** Such as ["Flags", "C Z"]. */
  details: [heading: string, text: string][];
  traps: readonly string[];
  /** Just run on the emulator. */
  example: ExampleStep[];
}

const REGISTERS = [...SYSTEM_REGISTERS, ...MEMORY_REGISTERS];
const FLAGS = ["C", "Z"] as const;
const ALIASES: Readonly<Record<string, string>> = {
  ROD: "ROD1",
  XMD: "XMD0",
  RTM: "RTM0",
  SPID: "SPID0",
};

export const CHIP_TERMS: readonly string[] = [
  ...MNEMONICS,
  ...Object.keys(MNEMONIC_ALIASES),
  ...REGISTERS.map(({ name }) => name),
  ...Object.keys(CPU_REGISTER_NOTES),
];

/** In any letter case. The name of a register's bit stands for the register. */
export function explainChipTerm(term: string): ChipExplanation | undefined {
  const upper = term.toUpperCase().replace(/^DPR[0-7]$/, "DPR");
  const instruction = findInstruction(upper);
  if (instruction)
    return withNote(describeInstruction(instruction), INSTRUCTION_NOTES[instruction.mnemonic]);
  const register = REGISTERS.find(
    ({ name, fields }) =>
      name === (ALIASES[upper] ?? upper) || fields.some((field) => field === upper),
  );
  if (register) return withNote(describeRegister(register), REGISTER_NOTES[register.name]);
  const own = CPU_REGISTER_NOTES[upper];
  if (!own) return undefined;
  return withNote(
    { name: upper, summary: own.meaning, details: [["Grade", gradeText(documented(own.page))]] },
    own,
  );
}

type Description = Pick<ChipExplanation, "name" | "summary" | "details">;

function withNote(description: Description, { traps, example }: Note): ChipExplanation {
  return { ...description, traps, example: runExample(example) };
}

function gradeText({ grade, pages }: Evidence): string {
  const where =
    pages.length === 0 ? "" : `, ${pages.length > 1 ? "pages" : "page"} ${pages.join(", ")}`;
  if (grade === "A") return "A: assumed; the manual's available pages do not say";
  return `${grade}: ${grade === "D" ? "documented in" : "inferred from"} the manual${where}`;
}

function describeInstruction(instruction: Instruction): Description {
  const { effect, writes, words, cycles, isSkip, evidence, exceptions } = instruction;
  const fields: readonly OperandField[] = OPERAND_FIELDS[instruction.operand];
  const flags = FLAGS.filter((flag) => writes.includes(flag));
  const skipped = isSkip ? "; if it skips, the next instruction's cycles pass idly" : "";
  const details: Description["details"] = [
    ...fields.map(({ symbol, meaning, bits }): [string, string] => [
      `Operand ${symbol}`,
      `${meaning}, 0 to ${bits > 4 ? hex(2 ** bits - 1) : 2 ** bits - 1}`,
    ]),
    ["Flags", flags.length > 0 ? `changes ${flags.join(" and ")}` : "changes none"],
    ["Size", `${counted(words, "word")}, ${counted(cycles, "cycle")}${skipped}`],
    ["Grade", gradeText(evidence)],
    ...Object.entries(exceptions).map(([aspect, other]): [string, string] => [
      `Its ${aspect}`,
      gradeText(other),
    ]),
  ];
  return { name: instructionSyntax(instruction), summary: effect, details };
}

function describeRegister(register: Register): Description {
  const { name, address, meaning, evidence, addressEvidence, fields } = register;
  const access = SYSTEM_REGISTERS.includes(register) ? "MVTA and MVAT" : "MVMA and MVAM";
  const details: Description["details"] = [
    ["Address", `${hex(address, 2)}, through ${access} (${addressEvidence.grade})`],
    ["Grade", gradeText(evidence)],
    ...fields.map((field): [string, string] => {
      const { value, meaning: about, evidence: known } = FIELDS[field];
      return [field, `${value.toString(2).padStart(4, "0")}b: ${about} (${known.grade})`];
    }),
  ];
  return { name, summary: meaning, details };
}

export function formatChipExplanation({
  name,
  summary,
  details,
  traps,
  example,
}: ChipExplanation): string {
  return joinSections([
    [`${name}: ${summary}`],
    columns(details),
    traps.length > 0 ? ["Watch out:", ...traps.flatMap((trap) => wrapped(trap, "  - "))] : [],
    [
      "Example, as the emulator ran it:",
      ...columns(example.map(({ instruction, outcome }) => [instruction, outcome])),
    ],
  ]);
}
