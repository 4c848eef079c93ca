// Links and zips come from strangers.
import { readFileSync } from "node:fs";
import { crc32, deflateRawSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { beforeEach, describe, expect, test } from "vitest";
import { ShareError } from "../../tools/share/inflate.ts";
import { linkTo, readLink } from "../../tools/share/link.ts";
import { projectOfZip, zipOfProject } from "../../tools/share/project-zip.ts";
import { safeFileName, workOfZip, zipOfWork } from "../../tools/share/work-file.ts";
import { useLocale } from "../../tools/texts/texts.ts";

const TEXT = new TextEncoder().encode("port.B.write(5);\n");
const PROJECT = {
  title: "门铃",
  entry: "toy/bell.ny6.ts",
  files: { "toy/bell.ny6.ts": "// 叮咚\n", "main.ny6.ts": "", "a.wav": new Uint8Array([0, 255]) },
};
const fixture = (name: string) =>
  readFileSync(new URL(`../fixtures/zips/${name}.zip`, import.meta.url));

beforeEach(() => useLocale("en"));

describe("a zip", () => {
  test("carries a project whole, and another reader opens it", () => {
    const zip = zipOfProject(PROJECT);
    expect(projectOfZip(zip, "other")).toEqual(PROJECT);
    expect(unzipSync(zip)["a.wav"]).toEqual(PROJECT.files["a.wav"]);
  });

  test("keeps an include file with any ending, and leaves out what a file manager adds", () => {
    const files = { ...PROJECT.files, "table.txt": TEXT };
    const zip = zipOfProject({ ...PROJECT, files: { ...files, "toy/.DS_Store": TEXT } });
    expect(projectOfZip(zip, "").files).toEqual(files);
  });

  // The first three are Info-ZIP's, and the last has names as a Chinese Windows writes them.
  test.each(["info-zip", "zip64", "streamed", "gbk-backslashes"])(
    "of a folder opens: %s",
    (name) => {
      expect(projectOfZip(fixture(name), name)).toEqual({
        title: name,
        entry: "main.ny6.ts",
        files: {
          "main.ny6.ts": "port.B.write(5);\n",
          "sounds/曲子.ny6.ts": "export const n = 1;\n",
        },
      });
    },
  );

  const many = Array.from({ length: 1001 }, (_, at) => [`${at}.ts`, TEXT]);
  test.each([
    [{ "../main.ny6.ts": TEXT }, "not a path inside"],
    [{ "a\\..\\..\\main.ny6.ts": TEXT }, "not a path inside"],
    [{ "/main.ny6.ts": TEXT }, "not a path inside"],
    [{ "C:/main.ny6.ts": TEXT }, "not a path inside"],
    [{ "lamp:main.ny6.ts": TEXT }, "not a path inside"],
    [{ "main.ny6.ts": TEXT, "MAIN.ny6.ts": TEXT }, "twice"],
    [{ "a.ny6.ts": TEXT, "b.ny6.ts": TEXT }, "several programs"],
    [{ "page.html": TEXT }, "no source"],
    [{ "main.asm": new Uint8Array(99) }, "not a text file"],
    [{ "main.asm": TEXT, "ny6-project.json": Buffer.from('{"version":2}') }, "newer release"],
    [Object.fromEntries(many), "more than 1000 files"],
  ])("is refused with a reason (%#)", (files, reason) => {
    expect(() => projectOfZip(zipSync(files), "")).toThrow(reason);
  });

  test("is refused for a password, a changed byte, or a size that is too large or a lie", () => {
    expect(() => projectOfZip(fixture("password"), "")).toThrow("has a password");
    const stored = Buffer.from(zipSync({ "main.ny6.ts": TEXT }, { level: 0 }));
    stored[stored.indexOf("(5)") + 1]++;
    expect(() => projectOfZip(stored, "")).toThrow("is damaged");
    const bomb = Buffer.from(zipSync({ "a.wav": new Uint8Array(1e6), "main.ny6.ts": TEXT }));
    const size = bomb.indexOf("PK\x01\x02") + 24;
    bomb.writeUInt32LE(41 * 2 ** 20, size);
    expect(() => projectOfZip(bomb, "")).toThrow("more than 40 MB");
    bomb.writeUInt32LE(10, size);
    expect(() => projectOfZip(bomb, "")).toThrow("is damaged");
  });

  test("that is mutated is read or refused, and never crashes the reader", () => {
    const progress = { passed: ["lamp"], hints: { lamp: 1 }, answers: [] };
    const work = { student: "a", progress, projects: [{ ...PROJECT, id: "own/toy" }] };
    expect(workOfZip(zipOfWork(work))).toEqual(work);
    const zips = fc.constantFrom(zipOfWork(work), fixture("zip64"));
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    const isHandled = (zip: Uint8Array, changes: number[][]) => {
      const mutated = Uint8Array.from(zip);
      for (const [at, byte] of changes) mutated[at % zip.length] = byte;
      try {
        return !!(workOfZip(mutated) ?? projectOfZip(mutated, ""));
      } catch (error) {
        return error instanceof ShareError;
      }
    };
    fc.assert(fc.property(zips, edits, isHandled), {
      numRuns: Number(process.env.NY6_FUZZ_RUNS ?? 300),
    });
  });
});

describe("a link", () => {
  const linkOf = (data: unknown) => {
    const json = JSON.stringify(data);
    return `program/1/${deflateRawSync(json).toString("base64url")}/${crc32(json).toString(16)}`;
  };

  test("carries the text, and no sounds", () => {
    const { "a.wav": _, ...files } = PROJECT.files;
    expect(readLink(linkTo(PROJECT))).toEqual({ ...PROJECT, files });
    expect(readLink(linkOf({ ...PROJECT, files }))).toEqual({ ...PROJECT, files });
  });

  test("that is cut short anywhere is refused", () => {
    const link = linkTo(PROJECT);
    for (let length = "program/".length; length < link.length; length++)
      expect(() => readLink(link.slice(0, length))).toThrow("cut short");
  });

  test.each([
    [{ files: { "../main.asm": "" } }, "not a path inside"],
    [{ files: { "main.asm": 5 } }, "damaged"],
    [{ files: { "main.asm": " ".repeat(2 ** 21) } }, "damaged"],
    [null, "no source"],
  ])("is refused with a reason (%#)", (data, reason) => {
    expect(() => readLink(linkOf(data))).toThrow(reason);
  });

  test("is not made of a program that could not be opened from it", () => {
    const files = { "main.asm": " ".repeat(2 ** 21) };
    expect(() => linkTo({ ...PROJECT, files })).toThrow("Send it as a zip");
  });
});

test.each([
  ["../a b", "a-b"],
  ["CON", "_CON"],
  ["???", "_"],
])("the name %s gives the file %s", (name, file) => expect(safeFileName(name)).toBe(file));
