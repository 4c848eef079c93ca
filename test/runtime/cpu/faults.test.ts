import { expect, test } from "vitest";
import { findPart } from "../../../chip/parts.ts";
import { runFirmware } from "../../../runtime/run.ts";
import { data, firmwareOf, nibbles, rpt, run, set } from "../support.ts";

const pointer7 = "MVLA 7 / CHNO / LDPR";

// The line to blame is marked with a comment.
test.each([
  ["stack-overflow", /stack/i, "again: CALL again ;!"],
  ["stack-underflow", /stack/i, "NOP / RET ;!"],
  ["stack-underflow", /IRET/, "CALL inner / inner: IRET ;!"],
  ["pointer-overwritten", /DPR7.*call/, `${pointer7} / CALL inner / RDN ;! / inner: RET`],
  ["pointer-overwritten", /DPR7.*call/, `${pointer7} / CALL f / CALL f / RDN ;! / f: RET`],
  ["pointer-overwritten", /return address/, `CALL inner / inner: ${pointer7} / RET ;!`],
  ["pointer-overwritten", /call/, `${pointer7} / CALL inner / RBPR / LDPR / RDN ;! / inner: RET`],
  ["missing-page", /page 6/, "MPG 6 ;!"],
  ["missing-channel", /channel 6/, "MVLA 6 / CHNO / STOP ;!"],
  ["not-code", /unprogrammed/, "NOP / NOP ;!"],
  ["not-code", /data/, "JMP table ;! / NOP / table: DW 5"],
  ["outside-rom", /past the end/, `${rpt(0x1f0000)} / LDPR / RDN ;!`],
  ["not-sound", /code/, `${rpt(0x400)} / PLAY ;!`],
  ["not-sound", /multiple of 16/, `${rpt(0x401)} / PLAY ;!`],
  ["not-sound", /end mark/, `${rpt("cut")} / PLAY ;! / ${data("cut", [1, 2, 3, 4, 5])}`],
  [
    "unknown-value",
    /never written: page 1, 0x12/,
    "MPG 1 / MVMA 0x12 / MPG 0 / INCA / SZEZ ;! / NOP",
  ],
  ["unknown-value", /output to PB/, "MVMA 8 / MVAM 9 / MVMA 9 / MVAT PB ;!"],
  ["unknown-value", /since reset/, "MVLA 1 / ADDL 1 / MVAT PB ;!"],
  ["unknown-value", /never loaded/, "RDN ;!"],
  ["unknown-value", /XMD/, "MVMA 8 / MVAM RPT0 / MVTA XMD0 ;!"],
  ["unknown-value", /jump/, "MVMA 8 / MVAM RPT2 / LDPC ;!"],
])("%s: %s", (code, message, body) => {
  const report = run(body);
  const line = body.split(" / ").findIndex((text) => text.includes(";!")) + 2;
  expect(report).toMatchObject({ ok: false, end: "fault" });
  expect(report.faults).toMatchObject([{ code, message: expect.stringMatching(message), line }]);
});

test.each([
  ["copies", "MVMA 8 / MVAM 9 / ADDM 10 / MVAM 11"],
  ["a bit set in a packed nibble", "MVMA 8 / ORL 4 / MVAM 8 / MVMA 8 / ANDL 4 / SZEZ / NOP"],
  ["a bit rotated into the carry", "MVMA 8 / ANDL 14 / RRC / SCEZ / NOP"],
  ["the low bits of a sum", "MVMA 8 / ANDL 12 / SETC / ADDL 1 / ANDL 3 / MVAT VOL"],
  [
    "a test that the known bits decide",
    "MVMA 8 / ORL 8 / SAGT 7 / NOP / SAEL 0 / NOP / SZEZ / NOP",
  ],
  ["saving a pointer that was never loaded", "RBPR / LDPR"],
  ["a pointer loaded again after a call", `${pointer7} / CALL $+4 / JMP $+3 / RET / LDPR / RDN`],
])("no fault for %s", (_, body) => expect(run(`${body} / HALT`).faults).toEqual([]));

test("RAM that is read on purpose follows the seed", () => {
  const options = { seedRam: [8, 9, 10, 11] };
  const values = [1, 1, 2].map((seed) => run("MVMA 8 / MVAT VOL / HALT", { options, seed }));
  expect(values[0].faults).toEqual([]);
  expect(nibbles(values[0], 8, 4)).toBe(nibbles(values[1], 8, 4));
  expect(nibbles(values[0], 8, 4)).not.toBe(nibbles(values[2], 8, 4));
});

test("the end of ROM is the part's own", () =>
  expect(run(`${rpt(0x8000)} / LDPR / RDN`, { part: findPart("NY6B011A") }).faults[0].code).toBe(
    "outside-rom",
  ));

test("an interrupt with no routine names its vector", () =>
  expect(run(`${set("INT0", 1)} / SEI / JMP $`).faults[0].message).toMatch(/interrupt vector/));

test("a fault in the library is blamed on the user's line that called it", () => {
  const { rom, debugInfo } = firmwareOf("CALL inner / inner: MPG 7");
  const files = [
    { path: "main.ny6.ts", isLibrary: false, text: "" },
    { path: "library.ts", isLibrary: true, text: "" },
  ];
  const lines = [
    { address: 0x400, words: 2, file: 1, line: 20, inlinedAt: [{ file: 0, line: 4 }] },
    { address: 0x402, words: 1, file: 1, line: 30 },
  ];
  const [fault] = runFirmware({ rom, debugInfo: { ...debugInfo, files, lines } }).faults;
  expect(fault).toMatchObject({ file: "main.ny6.ts", line: 4 });
});

test("probes log values from RAM, and stop on a failed check", () => {
  const { rom, debugInfo } = firmwareOf("MVLA 14 / MVAM 8 / MVMA 9 / ORL 2 / MVAM 9 / NOP / HALT");
  const value = (addresses, bits, shift, signed, format) => ({
    place: { nibbles: addresses, bits, shift, signed },
    format,
  });
  const at = { file: 0, line: 9 };
  const probes = [
    {
      ...at,
      address: 0x405,
      parts: [value([8], 4, 0, true, "number"), " ", value([9], 1, 1, false, "boolean")],
    },
    { ...at, address: 0x406, faultCode: "assertion", parts: ["no score"] },
  ];
  const report = runFirmware({ rom, debugInfo: { ...debugInfo, probes } });
  expect(report.log).toEqual([{ cycle: 7, ms: 0.0035, text: "-2 true" }]);
  expect(report.faults).toMatchObject([{ code: "assertion", message: "no score", line: 9 }]);
});
