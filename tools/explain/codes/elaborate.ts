import type { CodeEntry } from "../code-entry.ts";

export const ELABORATE_CODES: readonly CodeEntry[] = [
  {
    code: "type-mismatch",
    kind: "error",
    title: "A value is of the wrong kind",
    reason:
      "Each variable, parameter and operator takes one kind of value: numbers, booleans or objects. A boolean is not a number, and an async call is a promise until it is awaited.",
    wrong: { source: "const pressed = !port.A.pin(0).read();\nport.B.write(pressed + 1);\n" },
    mended: { source: "const pressed = !port.A.pin(0).read();\nport.B.write(pressed ? 2 : 1);\n" },
  },
  {
    code: "unknown-member",
    kind: "error",
    title: "There is no such field or method",
    reason:
      "An object has the fields that it was made with, each with its place in RAM, and the methods of its class. Nothing can be added later.",
    wrong: { source: "const lamp = led(port.B.pin(0));\nlamp.toogle();\n" },
    mended: { source: "const lamp = led(port.B.pin(0));\nlamp.toggle();\n" },
  },
  {
    code: "argument-count",
    kind: "error",
    title: "A call has too few or too many arguments",
    reason: "Every parameter without a default value or a `?` needs an argument.",
    wrong: { source: "await delay();\n" },
    mended: { source: "await delay(100);\n" },
  },
  {
    code: "out-of-range",
    kind: "error",
    title: "A constant does not fit where it is stored",
    reason:
      "Computed values wrap when they are stored, but a number that is spelled out and cannot fit is taken for a mistake. A cast says that wrapping is meant.",
    wrong: { source: "let level: u4 = 16;\nlevel--;\nconsole.log(level);\n" },
    mended: { source: "let level: u8 = 16;\nlevel--;\nconsole.log(level);\n" },
  },
  {
    code: "impossible-operation",
    kind: "error",
    title: "This can never work",
    reason:
      "The program divides by zero, shifts by a negative count or indexes past an array's end, with numbers that the compiler can see. Indexes start at 0.",
    wrong: { source: "const notes = [60, 64, 67];\nconsole.log(notes[3]);\n" },
    mended: { source: "const notes = [60, 64, 67];\nconsole.log(notes[2]);\n" },
  },
  {
    code: "fraction",
    kind: "error",
    title: "The chip has only whole numbers",
    reason:
      "There is no floating point. Arithmetic is exact at any width, so multiply first and divide after. Fractions are allowed only in options that the compiler itself uses, such as a voice's gain.",
    wrong: { source: "console.log(port.A.read() * 0.75);\n" },
    mended: { source: "console.log((port.A.read() * 3) / 4);\n" },
  },
  {
    code: "recursion",
    kind: "error",
    title: "A function calls itself",
    reason:
      "Each variable has one place in RAM and the stack holds only return addresses, so a function cannot be inside itself, directly or through others.",
    wrong: {
      source:
        "function sum(n: u4): u8 {\n  return n === 0 ? 0 : n + sum(n - 1);\n}\nconsole.log(sum(port.A.read()));\n",
    },
    mended: {
      source:
        "function sum(n: u4): u8 {\n  let total: u8 = 0;\n  for (let i = 1; i <= n; i++) total += i;\n  return total;\n}\nconsole.log(sum(port.A.read()));\n",
    },
  },
  {
    code: "not-constant",
    kind: "error",
    title: "This must be known at compile time",
    reason:
      "Array lengths, timer periods, file names and mask options decide how RAM and ROM are laid out, so they cannot wait until the chip runs.",
    wrong: { source: "const samples = array<u4>(port.A.read());\nconsole.log(samples.length);\n" },
    mended: { source: "const samples = array<u4>(15);\nconsole.log(samples.length);\n" },
  },
  {
    code: "not-at-top-level",
    kind: "error",
    title: "This must happen exactly once",
    reason:
      "Parts, handlers and objects that are kept get their place at compile time. They are made at top level, or in functions and constant `for` loops that run from there, never under a run-time condition or in a handler.",
    wrong: { source: "if (port.A.pin(0).read()) onTimer(500, () => port.B.pin(0).toggle());\n" },
    mended: {
      source: "onTimer(500, () => {\n  if (port.A.pin(0).read()) port.B.pin(0).toggle();\n});\n",
    },
  },
  {
    code: "cannot-wait",
    kind: "error",
    title: "An interrupt routine cannot wait",
    reason:
      "While an interrupt routine or the body of `atomic` runs, interrupts are blocked and so time stands still. Leave the waiting to a task.",
    wrong: {
      source:
        'async function flash(): Promise<void> {\n  await delay(5);\n  port.B.pin(0).toggle();\n}\nonInterrupt("16384us", () => {\n  flash();\n});\n',
    },
    mended: {
      source:
        'let isDue = false;\nonInterrupt("16384us", () => {\n  isDue = true;\n});\nawait until(() => isDue);\nawait delay(5);\nport.B.pin(0).toggle();\n',
    },
  },
  {
    code: "constant-condition",
    kind: "warning",
    title: "The type decides this comparison",
    reason:
      "A variable wraps when it passes the end of its type, so it never reaches a limit beyond that end. A loop with such a test never stops.",
    wrong: { source: "for (let i: u4 = 0; i < 16; i++) port.B.write(i);\n" },
    mended: { source: "for (let i = 0; i < 16; i++) port.B.write(i);\n" },
  },
  {
    code: "missing-await",
    kind: "warning",
    title: "Nothing waits for this wait",
    reason:
      "A call without `await` runs in the background, and the next line follows at once. A wait in the background does nothing but keep the chip from sleeping; `void delay(100)` says that you mean that.",
    wrong: { source: "port.B.write(1);\ndelay(100);\nport.B.write(0);\n" },
    mended: { source: "port.B.write(1);\nawait delay(100);\nport.B.write(0);\n" },
  },
  {
    code: "never-yields",
    kind: "warning",
    title: "A loop keeps every other task from running",
    reason:
      "Handlers and tasks take turns, and lose control only at an `await`. One that loops for ever without waiting stops all the others.",
    wrong: {
      source: "button(port.A.pin(0)).onPress(() => {\n  for (;;) port.B.pin(0).toggle();\n});\n",
    },
    mended: {
      source:
        "button(port.A.pin(0)).onPress(async () => {\n  for (;;) {\n    port.B.pin(0).toggle();\n    await delay(100);\n  }\n});\n",
    },
  },
  {
    code: "assertion-failed",
    kind: "fault",
    title: "An assertion was false",
    reason:
      "The condition of an `assert` did not hold when the program reached it. A release build leaves the check out.",
    wrong: { source: 'assert(port.A.read() === 0, "pins idle low");\n' },
    mended: { source: 'assert(port.A.read() === 15, "pins idle high");\n' },
  },
  {
    code: "divide-by-zero",
    kind: "fault",
    title: "The program divided by zero",
    reason: "A debug build stops here. In a release build `x / 0` is 0 and `x % 0` is `x`.",
    wrong: { source: "const count = port.A.read() ^ 15;\nconsole.log(60 / count);\n" },
    mended: {
      source: "const count = port.A.read() ^ 15;\nconsole.log(count === 0 ? 0 : 60 / count);\n",
    },
  },
  {
    code: "negative-shift",
    kind: "fault",
    title: "The program shifted by a negative count",
    reason: "A debug build stops here. In a release build the result could be anything.",
    wrong: { source: "console.log(256 >> (8 - port.A.read()));\n" },
    mended: { source: "console.log(256 >> Math.max(8 - port.A.read(), 0));\n" },
  },
  {
    code: "index-out-of-range",
    kind: "fault",
    title: "An index was outside its array",
    reason:
      "A debug build checks each index that it cannot prove right. A release build does not, and would use whatever lies beside the array.",
    wrong: { source: "const notes = [60, 64, 67];\nconsole.log(notes[port.A.read()]);\n" },
    mended: {
      source: "const notes = [60, 64, 67];\nconsole.log(notes[port.A.read() % notes.length]);\n",
    },
  },
  {
    code: "undefined-value",
    kind: "fault",
    title: "The program used a value that was undefined",
    reason:
      "A variable that may be undefined was used as an object or a number before it had been given one.",
    wrong: {
      source:
        "let best: u4 | undefined;\nif (port.A.read() < 8) best = 3;\nconsole.log(best! + 1);\n",
    },
    mended: {
      source:
        "let best: u4 | undefined;\nif (port.A.read() < 8) best = 3;\nconsole.log((best ?? 0) + 1);\n",
    },
  },
];
