import { expect, test } from "vitest";
import { copy, nibbles, run, set } from "../support.ts";

const PENDING = `${set("INT0", 1)} / MVAT INTF0`;

test("IRET restores A, C, Z, PAGE and BANK, but not RPT", () => {
  const interrupt = `${set("INTF0", 0)} / MVLA 9 / MVAM RPT0 / ORL 0 / CLRC / MPG 4 / BANK 2 / IRET`;
  const body = `${PENDING} / MPG 1 / ANDL 0 / MVLA 6 / SETC / SEI / NOP / HALT`;
  expect(run(body, { interrupt }).cpu).toMatchObject({ a: 6, c: 1, z: 1, page: 1, bank: 0 });
  expect(run(body.replace("NOP", "MVMA RPT0"), { interrupt }).cpu.a).toBe(9);
});

test("they are blocked at reset and by CLI, and do not nest", () => {
  const interrupt = `SEI / NOP / INCM RPT0 / ${set("INTF0", 0)} / IRET`;
  expect(run(`${PENDING} / NOP / MVMA RPT0 / HALT`, { interrupt }).cpu.a).toBe(0);
  expect(run(`SEI / CLI / ${PENDING} / MVMA RPT0 / HALT`, { interrupt }).cpu.a).toBe(0);
  expect(run(`${PENDING} / SEI / MVMA RPT0 / HALT`, { interrupt }).cpu.a).toBe(1);
});

test("none comes between a skip and the instruction that it governs", () => {
  // The skip ends at cycle 512, just as the flag rises.
  const pad = Array.from({ length: 504 }, () => "NOP").join(" / ");
  const body = `${set("INT0", 1)} / SEI / CLRC / MVLA 1 / ${pad} / SCNZ / MVLA 2 / MVLA 3 / HALT`;
  const interrupt = "MVAM 8 / INTCB 2,0 / IRET";
  expect(nibbles(run(body, { interrupt }), 8)).toBe("2");
  expect(nibbles(run(body.replace("SCNZ", "NOP"), { interrupt }), 8)).toBe("1");
});

test("firmware can set and clear a flag", () =>
  expect(
    nibbles(
      run(`${set("INTF1", 5)} / ${copy("INTF1", 8)} / INTCB 3,0 / ${copy("INTF1", 9)} / HALT`),
      8,
      2,
    ),
  ).toBe("54"));

test("an interrupt takes a level of the stack", () => {
  const calls = Array.from({ length: 8 }, () => "CALL $+2").join(" / ");
  const [fault] = run(`${calls} / ${PENDING} / SEI / HALT`, { interrupt: "IRET" }).faults;
  expect(fault.message).toMatch(/Stack overflow: an interrupt/);
});
