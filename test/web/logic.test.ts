// The parts of the playground that need no browser.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { membersAfter, readApi } from "../../tools/web/api-names.ts";
import { Driver } from "../../tools/live/driver.ts";
import { frameOf } from "../../tools/live/frame.ts";
import { BLANK_ASSEMBLY } from "../../tools/web/blank-programs.ts";
import { Jobs } from "../../tools/web/jobs.ts";
import { useOfSound } from "../../tools/web/sound-use.ts";
import { parseStoredFile, PROGRESS_KEY } from "../../tools/web/stored-file.ts";
import { midiOf, note, toneWav } from "../sound/media.ts";

const build = (entry: string, text: string, others = {}) =>
  new Jobs(() => {}).build({ entry, files: { [entry]: text, ...others }, release: false });

describe("completion", () => {
  const declarations = ["firmware", "parts", "sound"]
    .map((name) => readFileSync(new URL(`../../stdlib/${name}-api.d.ts`, import.meta.url), "utf8"))
    .join("\n");
  const api = readApi(declarations);

  test("knows every declared name, with its documentation", () => {
    const declared = [...declarations.matchAll(/^(?:declare \w+|type|interface) (\w+)/gm)];
    expect(api.globals.map(({ name }) => name)).toEqual(declared.map(([, name]) => name));
    expect(api.globals.find(({ name }) => name === "array")).toMatchObject({
      signature: "function array<T>(length: number): T[]",
      doc: expect.stringContaining("zero-filled"),
    });
  });

  test.each([
    ["port", "", "F"],
    ["port.A", "", "setOutputs"],
    ["  if (port.A.pin(f(0))", "", "toggle"],
    ["console", "", "log"],
    ["bell", "const bell = button(port.A.pin(0));", "onPress"],
    ["each", "const all = [led(port.B.pin(0))];\nfor (const each of all) {}", "on"],
    ["wheel", "function go(wheel: Motor) {}", "stop"],
  ])("after %s.", (before, program, member) => {
    expect(membersAfter(api, before, program)?.map(({ name }) => name)).toContain(member);
  });

  test("gives up on a name that is defined by itself", () => {
    expect(membersAfter(api, "a", "const a = b; const b = a;")).toBeUndefined();
  });
});

test.each([
  ["main.ny6.ts", "// A toy.\n\nlet n = 1;\n", "2 for the Road.wav"],
  ["main.ny6.ts", "const mySound = 1;\n", "你好.wav"],
  ["main.ny6.ts", "", "play.mid"],
  ["main.asm", `${BLANK_ASSEMBLY}        END\n`, "jmp.wav"],
])("a dropped file can be put into %s (%#)", async (entry, text, name) => {
  const { offset, lines } = useOfSound(entry, text, name)!;
  const bytes = name.endsWith(".mid") ? midiOf(note(0, 100, 60)) : toneWav(440, 20);
  const used = text.slice(0, offset) + lines + text.slice(offset);
  const { problems } = await build(entry, used, { [name]: bytes });
  expect(lines).toContain(`"${name}"`);
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
});

test.each([
  ["a:b", { version: 2 }, "is from a newer release of ny6"],
  ["a:b", { version: 1, contents: 5 }, "is damaged"],
  ["a:b", "text", "is damaged"],
  [PROGRESS_KEY, { version: 1, contents: "{" }, "is damaged"],
  ["a:b", { version: 1, contents: null, base: 7 }, { version: 1, contents: null, base: 7 }],
])("stored data is understood or named (%#)", (key, value, result) => {
  expect(parseStoredFile(key, value)).toEqual(result);
});

test("two buttons can be down at once, and a wrong input is told, not thrown", async () => {
  const { built } = await build("main.asm", BLANK_ASSEMBLY);
  const driver = new Driver({ now: () => 0 });
  const down = () => frameOf(driver.sim!).pins.flatMap(({ name, isDown }) => (isDown ? name : []));
  driver.obey({ kind: "load", image: built!.image, breakpoints: [{ file: "main.asm", line: 99 }] });
  driver.obey({ kind: "hold", target: "A0" });
  driver.obey({ kind: "hold", target: "A1" });
  driver.sim!.session.run(200 * CYCLES_PER_MS);
  expect(down()).toEqual(["A0", "A1"]);
  driver.obey({ kind: "letGo", target: "A0" });
  expect(down()).toEqual(["A1"]);
  driver.obey({ kind: "hold", target: "nothing" });
  expect(frameOf(driver.sim!).notice).toContain("nothing");
});

test("a breakpoint that is set in edited text finds its statement in the ROM that is running", async () => {
  const text = "ORG 0\nJMP start\nORG 0x400\nstart: MVLA 5\nINCA\nstop: JMP stop\n";
  const driver = new Driver({ now: () => 0 });
  driver.obey({
    kind: "load",
    image: (await build("main.asm", text)).built!.image,
    breakpoints: [],
  });
  driver.obey({ kind: "breakpoints", all: [{ file: "main.asm", line: 6, text: `oops\n${text}` }] });
  driver.sim!.advance(10);
  expect(frameOf(driver.sim!, ["$a"])).toMatchObject({
    isPaused: true,
    expressions: [{ value: "5" }],
  });
});
