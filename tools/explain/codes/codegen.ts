import type { CodeEntry } from "../code-entry.ts";

const stepping = (instruction: string): string =>
  `let count: u4 = port.A.read();\nasm\`${instruction}\`;\nconsole.log(count);\n`;

export const CODEGEN_CODES: readonly CodeEntry[] = [
  {
    code: "bad-inline-assembly",
    kind: "error",
    title: "Inline assembly asks for something that cannot be placed",
    reason:
      "The compiler chooses each variable's address and page, and where code lies. So `asm` names " +
      "RAM only as ${variable}, with an instruction that takes a RAM operand, and jumps only to " +
      "its own labels.",
    wrong: { source: stepping("MVAT ${count}") },
    mended: { source: stepping("INCM ${count}") },
  },
];
