import { expect, test } from "vitest";
import { shownBy, withHarness } from "../fuzz/harness.ts";
import { compileText, tryCompile } from "../support/firmware.ts";

const PROGRAM = `
const ROUNDS = 5;
const digits = array<u4>(4);
let total: u8 = zero;
let left: u4 = 0;
for (let i = 0; i < 2; i++)
  asm\`
        MVLA \${ROUNDS} - 1
        MVAM \${left}
again:  CLRC
        MVMA \${total}
        ADDL 7
        MVAM \${total}
        SCEZ
        INCM \${total}+1
        DECM \${left}
        SCEZ
        JMP Again
  \`;
asm\`
        MVLA Low0(\${digits}+2)
        MVAM RPT0
        MVLA Low1(\${digits}+2)
        MVAM RPT1
        MVLA 9
        SAEL 9          ; a skip over a skip
        SAEL 3
        MVAT XMD0
        JMP $+3
        MVAM \${digits}
\`;
show8(total);
for (const digit of digits) show4(digit);`;

test.each([false, true])("labels, skips and addresses work (release: %s)", async (release) => {
  expect(shownBy(await compileText(withHarness(PROGRAM), { release }))).toBe("640090");
});

test("each mistake is reported on its line, with a way out", async () => {
  const mistakes = {
    "MPG 1": /cannot use MPG/,
    RET: /cannot use RET/,
    "MVMA 0x20": /needs a variable/,
    "MVLA ${x}": /must be a constant/,
    "MVLA 16": /out of range/,
    "MVMA ${x}+2": /x has 2 nibbles/,
    "MVMA ${x}*2": /not known until/,
    "MVAT VOLL": /VOLL is neither/,
    "JMP 0x400": /only within itself/,
    "JMP $+1": /does not land/,
    "DW 3": /cannot hold data/,
    SCEZ: /nothing to skip/,
  };
  const lines = Object.keys(mistakes);
  const { diagnostics } = await tryCompile(`let x: u8 = 0;\nasm\`\n${lines.join("\n")}\n\`;\n`);
  const found = diagnostics.map(({ code, span, message, help }) => ({
    code,
    line: lines[span!.file.position(span!.start).line - 3],
    message,
    hasHelp: Boolean(help),
  }));
  expect(found).toEqual(
    Object.entries(mistakes).map(([line, message]) => ({
      code: "bad-inline-assembly",
      line,
      message: expect.stringMatching(message),
      hasHelp: true,
    })),
  );
});
