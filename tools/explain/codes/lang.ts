import type { CodeEntry } from "../code-entry.ts";

const COUNTER = { "counter.ny6.ts": "export const limit = 9;\n" };
const IMPORTER = 'import { limit } from "./counter.ny6";\nconsole.log(limit);\n';

export const LANG_CODES: readonly CodeEntry[] = [
  {
    code: "unreadable-file",
    kind: "error",
    title: "A file cannot be read",
    reason:
      "The file is missing, locked, too large or not text. Text may be saved as UTF-8, UTF-16, GBK, Big5 or Windows-1252, with any line endings.",
    wrong: { source: IMPORTER, files: { "counter.ny6.ts": () => new Uint8Array(64) } },
    mended: { source: IMPORTER, files: COUNTER },
  },
  {
    code: "syntax",
    kind: "error",
    title: "This is not TypeScript",
    reason:
      "Something is missing or out of place, often a bracket, a comma or a quote. Curly quotes and full-width punctuation look right but are other characters: word processors and input methods put them in.",
    wrong: { source: 'console.log("score" 3);\n' },
    mended: { source: 'console.log("score", 3);\n' },
  },
  {
    code: "unsupported",
    kind: "error",
    title: "The chip cannot do this",
    reason:
      "Firmware is a subset of TypeScript. With 336 nibbles of RAM, everything needs its place at compile time: there is no heap, floating point, run-time string or exception. The message names what to write instead.",
    wrong: { source: "const seen = new Set<u4>();\nseen.add(port.A.read());\n" },
    mended: { source: "const seen = array<boolean>(16);\nseen[port.A.read()] = true;\n" },
  },
  {
    code: "unknown-name",
    kind: "error",
    title: "Nothing here has this name",
    reason:
      "A name must be built in, imported, or declared in a block round the place where it is used. Capital letters matter.",
    wrong: { source: "onTimr(500, () => port.B.pin(0).toggle());\n" },
    mended: { source: "onTimer(500, () => port.B.pin(0).toggle());\n" },
  },
  {
    code: "duplicate-name",
    kind: "error",
    title: "A name is declared twice",
    reason:
      "One block, class or enum can declare a name only once. `let` makes a new variable; leave it out to change one that exists.",
    wrong: { source: "let score = 1;\nlet score = 2;\nconsole.log(score);\n" },
    mended: { source: "let score = 1;\nscore = 2;\nconsole.log(score);\n" },
  },
  {
    code: "assign-to-constant",
    kind: "error",
    title: "This cannot be changed",
    reason:
      "A `const`, a `readonly` field or array, an enum member and an imported name keep their values. The compiler relies on that to keep them out of RAM.",
    wrong: { source: "const score = 0;\nscore++;\nconsole.log(score);\n" },
    mended: { source: "let score = 0;\nscore++;\nconsole.log(score);\n" },
  },
  {
    code: "used-before-declaration",
    kind: "error",
    title: "A name is used before it has a value",
    reason:
      "Code runs from the top down, and a variable, class or enum exists from its declaration on. Only a `function` can be called from above.",
    wrong: { source: "lamp.on();\nconst lamp = led(port.B.pin(0));\n" },
    mended: { source: "const lamp = led(port.B.pin(0));\nlamp.on();\n" },
  },
  {
    code: "misplaced",
    kind: "error",
    title: "This cannot stand here",
    reason:
      "`await` belongs at top level or in an `async` function, `break` and `continue` in a loop, `return` in a function, `this` in a method, and `import` and `export` at the top level of a file.",
    wrong: { source: "button(port.A.pin(0)).onPress(() => {\n  await delay(100);\n});\n" },
    mended: { source: "button(port.A.pin(0)).onPress(async () => {\n  await delay(100);\n});\n" },
  },
  {
    code: "bad-import",
    kind: "error",
    title: "An import cannot be followed",
    reason:
      'A path starts with "./" or "../" and is relative to the importing file, which must `export` the name. Files run in the order of their imports, so two cannot need each other\'s values.',
    wrong: { source: IMPORTER, files: { "counter.ny6.ts": "const limit = 9;\n" } },
    mended: { source: IMPORTER, files: COUNTER },
  },
  {
    code: "too-complex",
    kind: "error",
    title: "The program is past one of the compiler's limits",
    reason:
      "Nesting, length and compile-time work have limits, far above what a toy needs, so that a runaway file ends in a message. docs/limits.md lists them.",
    wrong: { source: `console.log(${"(".repeat(101)}1${")".repeat(101)});\n` },
    mended: { source: "console.log(1);\n" },
  },
  {
    code: "unused",
    kind: "warning",
    title: "A variable is never used",
    reason:
      "Nothing reads it, which often means that another name was used by mistake. A name that starts with `_` is left alone, as are exports and constants that hold a part.",
    wrong: { source: "const high = 9;\nconst low = 1;\nconsole.log(low, low);\n" },
    mended: { source: "const high = 9;\nconst low = 1;\nconsole.log(low, high);\n" },
  },
];
