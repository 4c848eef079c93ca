import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { crc32 } from "../../chip/checksum.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { assembly, ECHO } from "./programs.ts";

describe("build", () => {
  test("reports what is used, and its .asm and the disassembly give the same ROM", async () => {
    const body =
      ";ny6: watchdog=off\nMVAM 8\nMPG 1\nCALL outer\nHALT\nouter: CALL inner\nRET\ninner: MVAM 8\nRET\nDW 1,2";
    enterFolder({ "toy.asm": assembly(body) });
    const { json } = await ny6("build", "toy.asm", "--chip", "ny6b011a", "--json");
    expect(json).toMatchObject({
      ok: true,
      chip: "NY6B011A",
      rom: { code: 12, tables: 2, sound: 0, size: 32768 },
      ram: { used: 2, size: 336 },
      stack: { used: 2, size: 8 },
    });
    await ny6("disasm", json.files.rom, "-o", "again.asm");
    for (const text of [json.files.asm, "again.asm"]) {
      const again = await ny6("build", text, "-o", "second", "--json");
      expect(readFileSync(again.json.files.rom)).toEqual(readFileSync(json.files.rom));
    }
  });

  test("gives errors as text with their place, or as JSON", async () => {
    enterFolder({ "main.asm": assembly("MVLA 16") });
    expect(await ny6("check", "main.asm")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/main\.asm:6:1/),
    });
    expect((await ny6("run", "main.asm", "--json")).json).toMatchObject({
      ok: false,
      diagnostics: [{ severity: "error", code: "bad-value", file: "main.asm", line: 6, column: 1 }],
    });
  });

  test("warns of a program that has nothing to start with", async () => {
    enterFolder({ "main.asm": "" });
    expect(await ny6("build", "main.asm")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/no instruction at address 0/),
    });
  });

  test("finds a program by backslashes, another case, or its folder", async () => {
    enterFolder({ "My Toy/main.asm": "#INCLUDE lib\\ECHO.inc", "My Toy/Lib/echo.INC": ECHO });
    for (const path of ["my toy\\MAIN.asm", "My Toy"])
      expect((await ny6("check", path)).stdout).toMatch(/^My Toy\/main\.asm has no errors/);
  });
});

describe("run", () => {
  test("takes times and pins as people type them", async () => {
    enterFolder({ "main.asm": ECHO });
    const { json } = await ny6(
      "run",
      "main.asm",
      "--drive",
      "a=0@0ms",
      "--drive",
      "PA1=1@1.5s",
      "--for",
      "1600 ms",
      "--json",
    );
    expect(json).toMatchObject({
      ok: true,
      end: "time",
      ms: 1600,
      pins: [{ pin: "B1", level: 1 }],
    });
    expect(json.pins[0].ms).toBeCloseTo(1500, 1);
  });

  test("prints a timeline and the power", async () => {
    enterFolder({ "main.asm": ECHO });
    const { stdout } = await ny6("run", "main.asm", "--press", "A0@1s");
    expect(stdout).toMatch(
      /1,000\.\d+ ms +pin +B0=0\n +1,080\.\d+ ms +pin +B0=1\n.* end .*asleep[^]*Power: .* uA on average/,
    );
  });

  test("a fault has status 3 and shows its line", async () => {
    enterFolder({ "main.asm": assembly("CALL go") });
    expect(await ny6("run", "main.asm")).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/stack[^]*6 \| CALL go/),
    });
  });

  test("writes a WAV and a VCD of the whole run, again and again", async () => {
    enterFolder({ "main.asm": ECHO });
    for (const seconds of [2, 1]) {
      const { status } = await ny6(
        "run",
        "main.asm",
        "--for",
        `${seconds}s`,
        "--wav",
        "out\\a.wav",
        "--vcd",
        "a.vcd",
      );
      const wav = readFileSync("out/a.wav");
      expect([status, wav.readUInt32LE(4), wav.readUInt32LE(40)]).toEqual([
        0,
        wav.length - 8,
        seconds * 2 * 44100,
      ]);
      expect(readFileSync("a.vcd", "utf8")).toMatch(new RegExp(`#${seconds}0000000\n$`));
    }
  });

  test("reads a scenario however it was saved, and blames its lines", async () => {
    const scenario = (line) =>
      Buffer.from(`\uFEFFny6 scenario 1\r\n# 测试\r\n${line}\r\n2s end`, "utf16le");
    enterFolder({
      "main.asm": ECHO,
      good: scenario("1s press a0 for 80ms"),
      bad: scenario("1s press bell"),
    });
    const { json } = await ny6("run", "main.asm", "--scenario", "good", "--json");
    expect([json.ms, json.pins.at(-2).pin, json.pins.at(-2).level]).toEqual([2000, "B0", 0]);
    expect(await ny6("run", "main.asm", "--scenario", "bad")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/bad:3:1/),
    });
  });

  test("says so when it ends before an input", async () => {
    enterFolder({ "main.asm": ECHO });
    expect((await ny6("run", "main.asm", "--press", "A0@20s")).stderr).toMatch(
      /ended at 10s[^]*--for/,
    );
  });
});

describe("a ROM file", () => {
  test("is refused by name when it is damaged", async () => {
    enterFolder({ "main.asm": ECHO });
    await ny6("build", "main.asm");
    writeFileSync("build/main.rom", readFileSync("build/main.rom").subarray(0, -3));
    expect(await ny6("run", "build/main.rom")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/build\/main\.rom is damaged/),
    });
  });

  test("has source lines while its debug information is whole and its own", async () => {
    enterFolder({ "main.asm": assembly("RET"), "other.asm": ECHO });
    await ny6("build", "main.asm");
    await ny6("build", "other.asm");
    const run = async () => (await ny6("run", "build/main.rom", "--json")).json;
    expect(await run()).toMatchObject({ faults: [{ line: 6 }], diagnostics: [] });
    const edited = readFileSync("build/main.debug.json", "utf8").replace('"line":6', '"line":7');
    for (const [contents, cause] of [
      [edited, /damaged/],
      [readFileSync("build/other.debug.json"), /stale/],
    ]) {
      writeFileSync("build/main.debug.json", contents);
      const { faults, diagnostics } = await run();
      expect([faults[0].line, diagnostics[0].message]).toEqual([
        undefined,
        expect.stringMatching(cause),
      ]);
    }
  });

  test("needs the very flash image that it records", async () => {
    const image = Uint8Array.of(1, 2, 3);
    enterFolder({
      "main.asm": `;ny6: flash="a.flash" checksum=${crc32(image)}\n${ECHO}`,
      "a.flash": image,
    });
    await ny6("build", "main.asm");
    expect((await ny6("run", "build/main.rom")).status).toBe(0);
    writeFileSync("build/a.flash", "other");
    expect((await ny6("run", "build/main.rom")).stderr).toMatch(/a\.flash is a different one/);
    writeFileSync("main.rom", readFileSync("build/main.rom"));
    enterFolder({ "main.rom": readFileSync("main.rom") });
    expect((await ny6("run", "main.rom")).stderr).toMatch(/a\.flash, and it is missing/);
  });
});

test.each([
  [["biuld"], /Did you mean build/],
  [["run"], /Missing required argument `file`\./],
  [["run", "main.asm", "--for", "soon"], /--for: 'soon' is not a time/],
  [["run", "main.asm", "--press", "bell@1s"], /bell/],
  [["run", "main.asm", "--for", "1 day", "--wav", "a.wav"], /13 hours/],
  [["build", "main.asm", "--chip", "NY7"], /NY6B035A/],
  [["build", "main.asm", "--emit", "tea"], /stages are asm/],
  [["build", "main.rom"], /built already/],
])("ny6 %j is a wrong command line, also in JSON", async (args, pattern) => {
  enterFolder({ "main.asm": ECHO });
  const { status, stderr, json } = await ny6(...args, "--json");
  expect([status, json.ok, json.diagnostics[0].code]).toEqual([2, false, "command-line"]);
  expect(stderr).toMatch(pattern);
});
