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
      "There is no floating point. Constants may be fractions, and so may a formula inside `Math.round`, `floor`, `ceil` or `trunc`, or one that is compared. Whatever the chip stores must be whole.",
    wrong: { source: "console.log(port.A.read() * 0.75);\n" },
    mended: { source: "console.log(Math.round(port.A.read() * 0.75));\n" },
  },
  {
    code: "recursion",
    kind: "error",
    title: "A function calls itself",
    reason:
      "Each variable has one place in RAM and the stack holds only return addresses, so a function cannot be inside itself, directly or through others. Only the compiler can run such a function, for constant arguments.",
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
      "Array lengths, pins, file names and mask options decide how RAM and ROM are laid out, so they cannot wait until the chip runs.",
    wrong: { source: "const samples = array<u4>(port.A.read());\nconsole.log(samples.length);\n" },
    mended: { source: "const samples = array<u4>(15);\nconsole.log(samples.length);\n" },
  },
  {
    code: "not-at-top-level",
    kind: "error",
    title: "This must happen exactly once",
    reason:
      "Parts and handlers get their place at compile time. They are made at top level, or in functions and constant `for` loops that run from there, never under a run-time condition or in a handler.",
    wrong: { source: "if (port.A.pin(0).read()) onTimer(500, () => port.B.pin(0).toggle());\n" },
    mended: {
      source: "onTimer(500, () => {\n  if (port.A.pin(0).read()) port.B.pin(0).toggle();\n});\n",
    },
  },
  {
    code: "needs-heap",
    kind: "error",
    title: "An old object is still needed when its place is used again",
    reason:
      "There is no heap, so code that makes an object, an array or a closure's variable has one place for it. The compiler copies functions, unrolls constant loops and copies the fields of records to get round that. If something may still use the old one, the program would see the new one there.",
    wrong: {
      source:
        "let last = [0];\nlet latest = [0];\nonTimer(100, () => {\n  last = latest;\n  latest = [port.A.read()];\n  console.log(latest[0] - last[0]);\n});\n",
    },
    mended: {
      source:
        "const last = [0];\nconst latest = [0];\nonTimer(100, () => {\n  last[0] = latest[0];\n  latest[0] = port.A.read();\n  console.log(latest[0] - last[0]);\n});\n",
    },
  },
  {
    code: "shared-with-background",
    kind: "warning",
    title: "A call that is still waiting may see the next object",
    reason:
      "Code that makes an object, a promise or a closure's variable has one place for it. If that code runs again while a background call still uses the old one, the call sees the new one. Whether it does depends on time, so this is a warning.",
    wrong: {
      source:
        "async function report(reading: { level: u4 }) {\n  await delay(50);\n  console.log(reading.level);\n}\nonTimer(20, () => {\n  const reading = { level: port.A.read() };\n  if (reading.level < 8) report(reading);\n});\n",
    },
    mended: {
      source:
        "async function report(level: u4) {\n  await delay(50);\n  console.log(level);\n}\nonTimer(20, () => {\n  const level = port.A.read();\n  if (level < 8) report(level);\n});\n",
    },
  },
  {
    code: "restarted-call",
    kind: "warning",
    title: "A background call is restarted before it has ended",
    reason:
      "A call without `await` has one task for each place that makes it, and making it again restarts that task. That suits a later event, such as a second press. Twice in one event, it loses the first call. The rounds of a short constant loop are different places; those of a long one share a task, and a debug run warns if that loses a call.",
    wrong: {
      source:
        "async function show(n: u4) {\n  await delay(10);\n  console.log(n);\n}\nfor (let i = 0; i < port.A.read(); i++) show(i);\n",
    },
    mended: {
      source:
        "async function show(n: u4) {\n  await delay(10);\n  console.log(n);\n}\nfor (let i = 0; i < port.A.read(); i++) await show(i);\n",
    },
  },
  {
    code: "truncated-quotient",
    kind: "warning",
    title: "A quotient loses its fraction before it is scaled or rounded",
    reason:
      "`/` truncates, so `(3 / 4) * 100` is 0 where JavaScript gives 75. Inside `Math.round`, `floor`, `ceil` and `trunc`, quotients are exact.",
    wrong: { source: "console.log((port.A.read() / 16) * 100);\n" },
    mended: { source: "console.log(Math.round((port.A.read() / 16) * 100));\n" },
  },
  {
    code: "no-wrap",
    kind: "warning",
    title: "A trick that needs JavaScript's 32 bits",
    reason:
      "In JavaScript, `x | 0`, `x >>> 0` and `(x << 24) >> 24` keep the low bits of a number. Here arithmetic is exact at any width, and a cast does that job.",
    wrong: { source: "const byte: u8 = port.A.read() << 4;\nconsole.log((byte << 24) >> 24);\n" },
    mended: { source: "const byte: u8 = port.A.read() << 4;\nconsole.log(byte as i8);\n" },
  },
  {
    code: "overflow",
    kind: "warning",
    title: "A number outgrew a place that has no type",
    reason:
      "`number`, and a variable, field or result without a type, has 32 bits, or 36 if it is given a `u32`. JavaScript would keep a larger value, so a debug run warns when one wraps. A type such as `u32` says that wrapping is meant.",
    wrong: {
      source: "let seed = port.A.read();\nseed = seed * 1103515245 + 12345;\nconsole.log(seed);\n",
    },
    mended: {
      source:
        "let seed: u32 = port.A.read();\nseed = seed * 1103515245 + 12345;\nconsole.log(seed);\n",
    },
  },
  {
    code: "kept-iterator",
    kind: "warning",
    title: "An iterator is kept",
    reason:
      "Outside `for...of`, `keys()`, `values()` and `entries()` make an array of the elements as they are then. JavaScript's iterators read each element later, and run out after one loop.",
    wrong: {
      source: "const pairs = [5, 6].entries();\nfor (const [i, n] of pairs) console.log(i, n);\n",
    },
    mended: { source: "for (const [i, n] of [5, 6].entries()) console.log(i, n);\n" },
  },
  {
    code: "no-effect",
    kind: "warning",
    title: "This does nothing",
    reason:
      "A function that is named without `()` is not called, and a comparison whose answer nothing uses changes nothing.",
    wrong: { source: "const lamp = led(port.B.pin(0));\nlamp.on;\n" },
    mended: { source: "const lamp = led(port.B.pin(0));\nlamp.on();\n" },
  },
  {
    code: "assignment-in-condition",
    kind: "warning",
    title: "A condition assigns instead of comparing",
    reason: "`=` stores a value, and the condition then tests that value. `===` compares.",
    wrong: { source: "let level = port.A.read();\nif ((level = 3)) console.log(level);\n" },
    mended: { source: "const level = port.A.read();\nif (level === 3) console.log(level);\n" },
  },
  {
    code: "cannot-wait",
    kind: "error",
    title: "This code cannot wait",
    reason:
      "While an interrupt routine or the body of `atomic` runs, interrupts are blocked and so time stands still. Leave the waiting to a task. Nor can a `finally` block wait, since it also runs when its task is stopped.",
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
    title: "This condition never changes",
    reason:
      "A variable wraps when it passes the end of its type, so it never reaches a limit beyond that end. A loop with such a test never stops. A pin, a part or a function is always true: its state comes from a call, such as `pin.read()`.",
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
