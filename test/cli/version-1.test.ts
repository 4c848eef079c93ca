// Every later release must run these files as they are. Never make them again.
import { expect, test } from "vitest";
import { ny6 } from "../support/command-line.ts";

const FOLDER = "test/fixtures/version-1";

test("a version 1 ROM runs a version 1 scenario", async () => {
  const { json } = await ny6(
    "run",
    `${FOLDER}/echo.rom`,
    "--scenario",
    `${FOLDER}/echo.scenario`,
    "--json",
  );
  const changes = json.pins
    .filter(({ ms }) => ms > 1 && ms < 600)
    .map(({ ms, pin, level }) => `${Math.floor(ms)} ${pin}=${level}`);
  expect(changes).toEqual(["100 B0=0", "150 B0=1", "200 B1=0", "300 B1=1", "400 B1=0", "400 B3=0"]);
  expect(json).toMatchObject({ ok: true, ms: 1000, resets: [{ ms: 600 }] });
  expect(json.ram[0]).toMatch(/^5x+$/);
});

test("its part and mask options are read", async () => {
  expect((await ny6("disasm", `${FOLDER}/echo.rom`)).stdout).toMatch(
    /chip=NY6B035A\n.*watchdog=off\n.*pull\.A1=strong/,
  );
});
