import { expect } from "vitest";
import { checkProgram } from "../../lang/check/check-program.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { libraryFromSources } from "../../lang/library.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";

const SMALL_LIBRARY = libraryFromSources({
  "index.ts": `export { delay, onTimer } from "./time";\nexport { led, Colour } from "./parts/led";`,
  "boot.ts": `export function boot() {}`,
  "array-methods.ts": `export function at() {}`,
  "time.ts": `export async function delay(ms: u16) {}\nexport function onTimer() {}`,
  "parts/led.ts": `import { constant } from "../intrinsics";\nimport { delay } from "../time";
    export enum Colour { Red }\nexport function led(pin: Pin) { delay(constant(1)); }`,
  "firmware-api.d.ts": `interface Pin {}\ntype Handler = () => unknown;`,
});

/** Checks `main.ny6.ts`, given alone or among other files. */
export function check(source, library = SMALL_LIBRARY) {
  const contents = typeof source === "string" ? { "main.ny6.ts": source } : source;
  const diagnostics = new Diagnostics();
  const program = checkProgram("main.ny6.ts", memoryFiles(contents), library, diagnostics);
  const errors = diagnostics.all.filter(({ severity }) => severity === "error");
  return { program, diagnostics: diagnostics.all, errors };
}

export function checked(source, library = SMALL_LIBRARY) {
  const { program, errors } = check(source, library);
  expect(errors.map(({ message }) => message)).toEqual([]);
  return program;
}

export const lineOf = ({ span }) => span.file.position(span.start).line;
export const textOf = ({ file, start, end }) => file.text.slice(start, end);

/** Every node of one kind under `root`, in source order. */
export function nodesOf(root, kind) {
  const found = [];
  const links = new Set(["span", "nameSpan", "binding", "bindings", "functions", "type"]);
  const visit = (node) => {
    if (typeof node !== "object" || node === null) return;
    if (node.kind === kind) found.push(node);
    const isJump = node.kind === "Break" || node.kind === "Continue";
    for (const [key, value] of Object.entries(node)) if (!links.has(key) && !isJump) visit(value);
  };
  visit(root);
  return found.toSorted((a, b) => a.span.start - b.span.start);
}
