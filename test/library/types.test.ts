import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const STDLIB = fileURLToPath(new URL("../../stdlib", import.meta.url));
const read = (name) => readFileSync(join(STDLIB, name), "utf8");

test("the library and the examples pass tsc --strict", () => {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  const tsc = spawnSync(process.execPath, [join(typescript, "bin", "tsc"), "-p", STDLIB]);
  expect([String(tsc.stdout), tsc.status]).toEqual(["", 0]);
});

test("the library exports exactly the names that editors are told of", () => {
  const builtIntoTheCompiler = ["array", "asm", "assert", "atomic", "console", "sfr"];
  const exported = [...read("index.ts").matchAll(/\{([^}]*)\}/g)].flatMap(([, names]) =>
    names.match(/\w+/g),
  );
  const declared = ["firmware", "parts", "sound"].flatMap((topic) =>
    [...read(`${topic}-api.d.ts`).matchAll(/^declare \w+ (\w+)/gm)].map(([, name]) => name),
  );
  expect(new Set([...exported, ...builtIntoTheCompiler])).toEqual(new Set(declared));
});
