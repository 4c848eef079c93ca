// docs/chip.md, made from the tables in chip/. `npm run docs:chip` writes it.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { FACTS, type FactTopic } from "../chip/facts.ts";
import { formatEvidence } from "../chip/grade.ts";
import { hex } from "../chip/hex.ts";
import {
  type Instruction,
  INSTRUCTIONS,
  instructionSyntax,
  OPERAND_FIELDS,
  type OperandField,
} from "../chip/instructions.ts";
import { MASK_OPTIONS } from "../chip/mask-options.ts";
import { PARTS, SUPPLY_MICROAMPS, SUPPLY_MICROAMPS_AT_VOLTS } from "../chip/parts.ts";
import { FIELDS, MEMORY_REGISTERS, type Register, SYSTEM_REGISTERS } from "../chip/registers.ts";

export const CHIP_REFERENCE_PATH = fileURLToPath(new URL("../docs/chip.md", import.meta.url));

const code = (text: string): string => `\`${text}\``;

function table(
  heading: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): string {
  return [heading, heading.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

const facts = (topic: FactTopic): string =>
  table(
    ["Id", "Fact", "Grade"],
    FACTS.filter((fact) => fact.topic === topic).map((fact) => [
      code(fact.id),
      fact.text.replaceAll("*", "×"),
      formatEvidence(fact),
    ]),
  );

function instructionRow(instruction: Instruction): (string | number)[] {
  const { effect, writes, words, cycles, opcode, evidence, exceptions } = instruction;
  const flags = writes.filter((resource) => resource === "C" || resource === "Z").join(" ");
  const others = Object.entries(exceptions).map(
    ([aspect, grade]) => `${aspect} ${formatEvidence(grade)}`,
  );
  const grades = [formatEvidence(evidence), ...others].join("; ");
  return [
    code(instructionSyntax(instruction)),
    effect,
    flags,
    words,
    cycles,
    hex(opcode, 3),
    grades,
  ];
}

const registerTable = (registers: readonly Register[], operand: string): string =>
  table(
    [operand, "Name", "Meaning", "Grade", "Grade of address"],
    registers.map(({ address, name, meaning, evidence, addressEvidence }) => [
      hex(address, 2),
      code(name),
      meaning,
      formatEvidence(evidence),
      formatEvidence(addressEvidence),
    ]),
  );

const CURRENT_NAMES: Readonly<Record<keyof typeof SUPPLY_MICROAMPS, string>> = {
  running: "Running",
  slow: "Slow mode",
  halt: "Halted",
  pwmDriver: "PWM driver into 8 ohms",
  weakPullUp: "A pin held low against the weak pull-up",
  strongPullUp: "A pin held low against the strong pull-up",
};

const current = (microamps: number): string =>
  microamps < 1000 ? `${microamps} uA` : `${microamps / 1000} mA`;

function page(): string {
  const operands = new Set<OperandField>(Object.values(OPERAND_FIELDS).flat());
  return `# The chip

<!-- Made from the tables in chip/ by \`npm run docs:chip\`. Edit those, not this page. -->

The NY6 as ny6 models it. The source is part of Nyquest's _NY6 Series User Manual_, version 1.3. No chip
and no vendor tool was available, so each fact has a grade, followed by the manual's pages:

- **D**, documented: read in the manual.
- **I**, inferred: follows from documented facts.
- **A**, assumed: this project's choice, where the available pages are silent.

The grades are data in \`chip/\`. Assembler, emulator, compiler and this page read the same tables.
"Unknown" is a seeded random value in the emulator. A "fault" is something that the chip would get wrong
silently: the emulator stops, and says what and where.

## Parts

A family's own name stands for its largest member. K is 1,024 words.

${table(
  ["Part", "ROM", "Code below", "Pins", "SPI flash", "Grade of ROM size"],
  PARTS.map((part) => [
    part.name,
    `${part.romWords / 1024}K`,
    `${part.codeWords / 1024}K`,
    part.pinCount,
    part.hasFlash ? "yes" : "no",
    formatEvidence(part.evidence),
  ]),
)}

${facts("Parts")}

${table(
  ["Supply current", ...SUPPLY_MICROAMPS_AT_VOLTS.map((volts) => `${volts.toFixed(1)} V`)],
  Object.entries(SUPPLY_MICROAMPS).map(([mode, values]) => [
    CURRENT_NAMES[mode as keyof typeof SUPPLY_MICROAMPS],
    ...values.map(current),
  ]),
)}

## Mask options

These are fixed when the chip is made. The first choice is the default. Firmware sets them with
\`configure\`, and assembly with a [\`;ny6:\` comment](assembly.md#part-and-mask-options).

${table(
  ["Option", "Choices", "Meaning", "Grade"],
  MASK_OPTIONS.map(({ name, choices, meaning, evidence }) => [
    code(name),
    choices.join(", "),
    meaning,
    formatEvidence(evidence),
  ]),
)}

## Instructions

A is the 4-bit accumulator, C the carry, Z the zero flag, and M the nibble at \`m\`. The operands fill the
low bits of the opcode, which is ours and not the chip's.

${table(
  ["Operand", "Meaning", "Bits"],
  [...operands].map(({ symbol, meaning, bits }) => [code(symbol), meaning, bits]),
)}

${table(["Instruction", "Effect", "Flags", "Words", "Cycles", "Opcode", "Grade"], Object.values(INSTRUCTIONS).map(instructionRow))}

## Memory registers

${registerTable(MEMORY_REGISTERS, "m")}

## System registers

${registerTable(SYSTEM_REGISTERS, "t")}

\`NY6.h\` also names these values of their bits. INTF0 and BTF share INT0's bits, and INTF1 shares INT1's.

${table(
  ["Name", "Bits 3-0", "Meaning", "Grade"],
  Object.entries(FIELDS).map(([name, { mask, value, meaning, evidence }]) => [
    code(name),
    code([3, 2, 1, 0].map((bit) => ((mask >> bit) & 1 ? (value >> bit) & 1 : "-")).join("")),
    meaning,
    formatEvidence(evidence),
  ]),
)}

${(["ROM", "RAM", "Stack", "Ports", "Interrupts", "Power", "Sound"] as const).map((topic) => `## ${topic}\n\n${facts(topic)}`).join("\n\n")}
`;
}

export async function chipReference(): Promise<string> {
  return format(page(), { ...(await resolveConfig(CHIP_REFERENCE_PATH)), parser: "markdown" });
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(CHIP_REFERENCE_PATH, await chipReference());
