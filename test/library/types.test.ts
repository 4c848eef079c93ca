import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { toneWav } from "../sound/media.ts";
import { tryCompile } from "../support/firmware.ts";
import { compareWithDeclarations } from "./drift.ts";

const STDLIB = fileURLToPath(new URL("../../stdlib", import.meta.url));

test("the library and the examples pass tsc --strict", () => {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  const tsc = spawnSync(process.execPath, [join(typescript, "bin", "tsc"), "-p", STDLIB]);
  expect([String(tsc.stdout), tsc.status]).toEqual(["", 0]);
});

/** The library hands these options on whole, to the sound importer. */
const IMPORTERS = { VoiceOptions: "voice", InstrumentOptions: "instrument" };
/** The compiler supplies these itself. For a function, one argument for each of its parameters. */
const BUILT_IN = {
  "array<u4>": ["2"],
  assert: ["true", '"message"'],
  atomic: ["() => {}"],
};

const errorsOf = async (source) =>
  (await tryCompile({ "main.ny6.ts": source, "a.wav": toneWav(440, 50) })).diagnostics.filter(
    ({ severity }) => severity === "error",
  );

describe("the declarations that editors see", () => {
  let comparison;
  beforeAll(() => {
    comparison = compareWithDeclarations(STDLIB);
  });
  const options = () => [...comparison.options.values()];

  test("have the library's names, members, parameters, options and types", () => {
    expect([...comparison.differences]).toEqual([]);
  });

  test("have no option that the library never reads", () => {
    const unread = options().filter(({ owner, isRead }) => !isRead && !(owner in IMPORTERS));
    expect(unread.map(({ owner, name }) => `${owner}.${name}`)).toEqual([]);
  });

  test.each(Object.entries(IMPORTERS))(
    "have the %s that the importer knows",
    async (type, call) => {
      const [{ help }] = await errorsOf(`${call}("a.wav", { somethingElse: 1 });`);
      const declared = options().filter(({ owner }) => owner === type);
      expect(help.match(/\w+(?=[,.])/g).toSorted()).toEqual(
        declared.map(({ name }) => name).toSorted(),
      );
    },
  );

  test("have the parameters that the compiler's own functions take", async () => {
    const calls = Object.entries(BUILT_IN);
    expect(Object.fromEntries(comparison.notExported)).toStrictEqual({
      ...Object.fromEntries(calls.map(([name, args]) => [name.split("<")[0], args.length])),
      asm: 2,
      console: undefined,
      sfr: undefined,
    });
    expect(await errorsOf(calls.map(([name, args]) => `${name}(${args});`).join("\n"))).toEqual([]);
  });
});
