import {
  appendFileSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { expect, test } from "vitest";
import { diskCache } from "../../tools/host/disk-cache.ts";
import { writeTogether } from "../../tools/host/write-files.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { ECHO, TONE } from "./programs.ts";

const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [name, readFileSync(`${folder}/${name}`, "latin1")]),
  );

/** The command fails with this message, and leaves the folder as it was. */
async function expectRefusal(args, pattern, folder = ".") {
  const before = contentsOf(folder);
  expect(await ny6(...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(pattern) });
  expect(contentsOf(folder)).toEqual(before);
}

test("assembly built in its own folder stays as it is", async () => {
  enterFolder({ "main.asm": ECHO });
  expect((await ny6("build", "main.asm", "-o", ".")).status).toBe(0);
  expect(readFileSync("main.asm", "utf8")).toBe(ECHO);
});

test.each(["main.asm", "main.lst", "main.rom", "main.debug.json"])(
  "a build keeps the user's own %s",
  async (name) => {
    enterFolder({ "main.asm": ECHO, [`build/${name}`]: "mine" });
    await expectRefusal(["build", "main.asm"], /will not overwrite/, "build");
  },
);

test("a build replaces its own files, even damaged, but not assembly that was edited since", async () => {
  enterFolder({ "main.asm": ECHO });
  await ny6("build", "main.asm");
  writeFileSync("build/main.rom", "damaged");
  expect((await ny6("build", "main.asm")).status).toBe(0);
  appendFileSync("build/main.asm", "NOP\n");
  await expectRefusal(["build", "main.asm"], /main\.asm exists/, "build");
});

test("a failed build leaves the last good files", async () => {
  enterFolder({ "main.asm": ECHO });
  await ny6("build", "main.asm");
  appendFileSync("main.asm", "MVLA 99\n");
  await expectRefusal(["build", "main.asm"], /out of range/, "build");
});

test("if one file cannot be written, none is", async () => {
  enterFolder({ "main.asm": ECHO });
  mkdirSync("build/main.rom", { recursive: true });
  await expectRefusal(["build", "main.asm"], /main\.rom: it is a folder/, "build");
});

test("a run writes over no input, under any name, and no recording", async () => {
  enterFolder({
    "main.asm": `${ECHO}ORGALIGN 16\n#INCLUDATA "tone.wav"`,
    "tone.wav": TONE,
    "spare.wav": TONE,
  });
  linkSync("tone.wav", "link.wav");
  await expectRefusal(["run", "main.asm", "--wav", "link.wav"], /inputs/);
  await expectRefusal(["run", "main.asm", "--vcd", "main.asm"], /inputs/);
  await expectRefusal(["run", "main.asm", "--wav", "spare.wav"], /did not write it/);
  await expectRefusal(["run", "main.asm", "--wav", "x", "--vcd", "./x"], /two outputs/);
  await expectRefusal(["disasm", "main.asm", "-o", "main.asm"], /inputs/);
});

test("writing that fails halfway changes nothing, and clears up after a killed writer", () => {
  enterFolder({ a: "old", ".ny6-99999999-0.tmp": "left behind" });
  const failing = (open) => {
    open("a").append("new");
    throw new Error("full");
  };
  expect(() => writeTogether(failing)).toThrow("full");
  expect(contentsOf(".")).toEqual({ a: "old" });
});

test("the cache makes room, and one that cannot be written is only empty", () => {
  enterFolder({ "cache/notes.txt": "mine", file: "" });
  diskCache("cache").put("aa", new Uint8Array(100));
  expect(diskCache("cache").get("aa")).toHaveLength(100);
  diskCache("cache", 50).put("bb", new Uint8Array(10));
  expect(readdirSync("cache").toSorted()).toEqual(["bb.sound", "notes.txt"]);
  diskCache("file").put("aa", new Uint8Array(1));
  expect(diskCache("file").get("aa")).toBeUndefined();
});

test("init keeps what is there, and refuses a folder that has a program", async () => {
  enterFolder({ "package.json": "mine" });
  expect((await ny6("init", ".", "--json")).json.kept).toEqual(["package.json"]);
  expect(readFileSync("package.json", "utf8")).toBe("mine");
  await expectRefusal(["init", ".", "--example", "simon"], /never overwrites/);
});
