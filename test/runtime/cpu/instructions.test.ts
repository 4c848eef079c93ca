import { describe, expect, test } from "vitest";
import { findPart } from "../../../chip/parts.ts";
import { data, edges, gaps, nibbles, OUTPUT_B, rpt, run } from "../support.ts";

const after = (code) => run(`${code} / HALT`);

describe("the manual's worked values", () => {
  test.each([
    ["MVLA 7 / CLRC / ADDL 0xA", { a: 1, c: 1, z: 0 }],
    ["MVLA 0xA / SETC / SUBL 2", { a: 8, c: 1, z: 0 }],
    ["MVLA 3 / ANDL 0xB", { a: 3, z: 0 }],
    ["MVLA 0xB / MVAM 8 / MVLA 3 / ORM 8", { a: 0xb, z: 0 }],
    ["MVLA 3 / SETC / RRC", { a: 9, c: 1, z: 0 }],
    ["INTSB 2,2 / MVTA 2", { a: 4 }],
  ])("%s", (code, cpu) => expect(after(code).cpu).toMatchObject(cpu));

  test("LDSPRH", () => {
    const save = "MVMA 0 / MVAM 8 / MVMA 1 / MVAM 9 / MVMA 2 / MVAM 10";
    const loaded = `${rpt(0x432)} / LDSPRH / ${rpt(0xfff)}`;
    expect(nibbles(after(`${loaded} / RBSPRH / ${save}`), 8, 3)).toBe("234");
    expect(nibbles(after(`${loaded} / RBSPRL / ${save}`), 8, 3)).toBe("000");
  });
});

test.each([
  ["MVLA 9 / MVAM 8 / MVLA 6 / SETC / ADDM 8", { a: 0, c: 1, z: 1 }],
  ["MVLA 3 / MVAM 8 / MVLA 3 / CLRC / SUBM 8", { a: 15, c: 0, z: 0 }],
  ["MVLA 15 / MVAM 8 / MVLA 5 / INCM 8", { a: 5, c: 1, z: 1 }],
  ["MVLA 0 / MVAM 8 / DECM 8 / MVMA 8", { a: 15, c: 0, z: 0 }],
  ["MVLA 15 / INCA", { a: 0, c: 1, z: 1 }],
  ["MVLA 1 / DECA", { a: 0, c: 1, z: 1 }],
  ["MVLA 12 / MVAM 8 / MVLA 10 / SETC / ANDM 8", { a: 8, c: 1 }],
  ["MVLA 12 / MVAM 8 / MVLA 10 / XORM 8 / ORL 1 / XORL 2", { a: 5 }],
  ["MVLA 9 / CLRC / RLC", { a: 2, c: 1, z: 0 }],
  ["MVLA 0 / ORL 0 / CLRC / MVLA 9 / RRA", { a: 12, c: 0, z: 1 }],
  ["MVLA 9 / RLA", { a: 3 }],
  ["MVLA 13 / CHNO / RBCH", { a: 5 }],
  ["MVLA 15 / MVAM RPT5 / MVMA RPT5", { a: 1 }],
  ["MVLA 15 / MVAM ROD2 / MVMA ROD2", { a: 3 }],
  ["MVLA 15 / MVAT INT1 / INTCB 1,1 / MVTA INT1", { a: 13 }],
  ["RBPC / MVMA RPT0", { a: 1 }],
  ["MPG 4 / BANK 3", { page: 4, bank: 3 }],
])("%s", (code, cpu) => expect(after(code).cpu).toMatchObject(cpu));

test.each([
  ["MVLA 5 / SAGT 4", "MVLA 5 / SAGT 5"],
  ["MVLA 5 / SALT 6", "MVLA 5 / SALT 5"],
  ["MVLA 5 / SAEL 5", "MVLA 5 / SAEL 4"],
  ["CLRC / SCEZ", "SETC / SCEZ"],
  ["SETC / SCNZ", "CLRC / SCNZ"],
  ["MVLA 1 / ORL 0 / SZEZ", "ANDL 0 / SZEZ"],
  ["ANDL 0 / SZNZ", "MVLA 1 / ORL 0 / SZNZ"],
  ["MVLA 11 / SBEZ 2", "MVLA 11 / SBEZ 3"],
  ["MVLA 4 / SBNZ 2", "MVLA 4 / SBNZ 0"],
])("%s skips, and %s does not", (taken, notTaken) => {
  expect(after(`${taken} / MPG 1`).cpu.page).toBe(0);
  expect(after(`${notTaken} / MPG 1`).cpu.page).toBe(1);
});

test.each([
  ["NOP", 1],
  ["JMP $+2", 2],
  ["CALL routine", 4],
  ["RDN", 3],
  ["SCNZ / NOP", 2],
  ["SCNZ / JMP 0", 3],
  ["SCNZ / RDNI", 4],
  ["SCEZ / RDNI", 4],
])("%s takes %i cycles", (code, cycles) => {
  const marked = `MVLA 1 / MVAT PB / ${code} / MVLA 0 / MVAT PB`;
  const report = run(`${OUTPUT_B} / LDPR / SETC / ${marked} / HALT / routine: RET`);
  expect(gaps(edges(report, "B0"))).toEqual([cycles + 2]);
});

test("each page has its own RAM, and all share the memory registers", () => {
  const report = after("MVLA 1 / MVAM 8 / MVAM RPT3 / MPG 5 / INCM RPT3 / MVMA RPT3 / MVAM 8");
  expect(report.ram.map((page) => page[0]).join("")).toBe("1xxxx2");
});

test("XMD0 and XMD1 reach RAM and the memory registers through RPT", () => {
  const report = after(`MPG 2 / ${rpt(0x01d2)} / MVTA XMD1 / MVAT XMD0`);
  expect(nibbles(report, 0x12, 1, 2)).toBe("d");
});

test("a table is read through the data pointer of CHNM", () => {
  const read = "RDNI / RDN / RDNI / MVAM 8 / MVMA ROD1 / MVAM 9 / MVMA ROD2 / MVAM 10";
  const code = `MVLA 2 / CHNO / ${rpt("table")} / LDPR / ${read} / RBPR / MVMA RPT0 / MVAM 11`;
  expect(nibbles(run(`${code} / HALT / ${data("table", [0x111, 0x3a5])}`), 8, 4)).toBe("5a32");
});

test("BANK extends a call, RET leaves BANK alone, and LDPC needs no bank", () => {
  const far = "ORG 0x10500 / far: MPG 1 / RET / ORG 0x20000 / last: HALT";
  const report = run(`BANK 1 / CALL far / ${rpt("last")} / LDPC / ${far}`);
  expect(report.cpu).toMatchObject({ pc: 0x20001, page: 1, bank: 1 });
});

test("the top of RPT is missing on an NY6B", () => {
  const part = findPart("NY6B");
  expect(run(`${rpt(0x1c0000 + 0x500)} / LDPC / ORG 0x500 / HALT`, { part }).end).toBe("asleep");
  expect(run("MVMA RPT5 / SZEZ / NOP / HALT", { part }).faults[0].message).toMatch(/RPT\[20:18]/);
});
