// The files of a new project.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve, sep } from "node:path";
import packageJson from "../../package.json" with { type: "json" };
import { packageRoot } from "../host/package-root.ts";
import { PACKAGE_FILE, packThisCopy } from "./pack.ts";

/** By path inside the project. */
export type ProjectFiles = Record<string, string | Uint8Array>;

export const MAIN_FILE = "main.ny6.ts";
/** ny6 is in no registry, so a project carries the copy that made it. */
export const TOOLCHAIN_FILE = `vendor/${PACKAGE_FILE}`;
const TEST_FILE = "main.test.ts";
const DECLARATIONS_FILE = "firmware.d.ts";

const FIRST_TEST = `import { simulate } from "ny6";
import { expect, test } from "vitest";

test("it runs for a while with no fault, reset or warning", async () => {
  const toy = await simulate(new URL("${MAIN_FILE}", import.meta.url));
  toy.run("10s");
  expect(toy.resets).toEqual([]);
  expect(toy.warnings).toEqual([]);
});
`;

export function exampleNames(): string[] {
  const entries = readdirSync(join(packageRoot(), "examples"), { withFileTypes: true });
  return entries
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .toSorted();
}

/** An example's firmware, media and test. */
export function toyFiles(example: string): ProjectFiles {
  const folder = join(packageRoot(), "examples", example);
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path !== "recipe.ts" && path.split(sep)[0] !== "build")
    .filter((path) => statSync(join(folder, path)).isFile());
  const files = paths.toSorted().map((path) => [path, readFileSync(join(folder, path))]);
  return { [TEST_FILE]: FIRST_TEST, ...Object.fromEntries(files) };
}

const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

/** What lets an editor check firmware and complete the built-in names. */
export function editorFiles(): ProjectFiles {
  const { compilerOptions } = JSON.parse(
    readFileSync(join(packageRoot(), "stdlib", "tsconfig.json"), "utf8"),
  );
  return {
    "tsconfig.json": json({ compilerOptions, include: ["**/*.ny6.ts", DECLARATIONS_FILE] }),
    [DECLARATIONS_FILE]: declarations(),
  };
}

/** What makes `folder` a project for npm, Git and an editor. */
export function settingsFiles(folder: string): ProjectFiles {
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
  return {
    "package.json": json({
      name: name && name !== packageJson.name ? name : "toy",
      private: true,
      type: "module",
      scripts: {
        start: `ny6 sim ${MAIN_FILE}`,
        build: `ny6 build ${MAIN_FILE} --release`,
        test: "vitest run --testTimeout 60000",
      },
      devDependencies: {
        ny6: `file:${TOOLCHAIN_FILE}`,
        vitest: packageJson.devDependencies.vitest,
      },
    }),
    ...editorFiles(),
    [TOOLCHAIN_FILE]: packThisCopy(),
    ".gitignore": "node_modules/\nbuild/\n",
  };
}

/** A copy in the project, so that an editor knows the built-in names before anything is installed. */
function declarations(): string {
  const reference = /^\/\/\/ <reference path="(.+)" \/>\n/gm;
  const read = (name: string): string => readFileSync(join(packageRoot(), "stdlib", name), "utf8");
  const main = read("firmware-api.d.ts");
  const others = [...main.matchAll(reference)].map((match) => read(match[1]));
  const note = `// For editors: the built-in names of ny6 ${packageJson.version}. The compiler does not read this file.\n`;
  return [note, main.replace(reference, "").replace("\n\n\n", "\n\n"), ...others].join("\n");
}
