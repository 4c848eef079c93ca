// Names that no file declares: those that the compiler provides, and those that people bring along.

import { TYPED_ARRAYS } from "../types.ts";

export const INTRINSIC_GLOBALS: ReadonlySet<string> = new Set([
  ..."array console assert sfr asm atomic Math Promise Array Number Boolean".split(" "),
  ..."Object String parseInt parseFloat".split(" "),
  ...TYPED_ARRAYS.keys(),
]);

type Refusal = readonly [reason: string, help: string];

function table<Value>(rows: readonly (readonly [string, Value])[]): ReadonlyMap<string, Value> {
  return new Map(rows.flatMap(([names, value]) => names.split(" ").map((name) => [name, value])));
}

const NO_STRINGS = "the chip has no strings at run time";

/** JavaScript's globals that the chip cannot have, whether used as values or as types. */
export const REFUSED_GLOBALS = table<Refusal>([
  [
    "Map WeakMap",
    [
      "it is made to grow on a heap, and the chip has none",
      "Use an array indexed by a number or an enum, or a table such as `{ 24: 15, 82: 5 }[key] ?? 0`.",
    ],
  ],
  [
    "Set WeakSet",
    ["it grows on a heap, and the chip has none", "Use `array<boolean>(n)`, or bits of a number."],
  ],
  [
    "Uint8ClampedArray ArrayBuffer SharedArrayBuffer DataView Buffer",
    [
      "RAM is in nibbles, not buffers of bytes",
      "Write `array<u8>(length)` or `new Uint8Array(length)`.",
    ],
  ],
  [
    "Float32Array Float64Array NaN Infinity isNaN isFinite",
    ["the chip has no floating point", "Use whole numbers, scaled if need be: 150 for 1.50."],
  ],
  [
    "BigInt bigint BigInt64Array BigUint64Array",
    ["variables have at most 32 bits", "Use `u32` or `i32`. Arithmetic on them is already exact."],
  ],
  ["Date performance", ["the chip has no calendar clock", "Measure time with `stopwatch()`."]],
  [
    "setTimeout clearTimeout setImmediate queueMicrotask",
    ["waiting is written with `await`", "Write `await delay(ms)`; a `task` can be stopped."],
  ],
  [
    "setInterval clearInterval requestAnimationFrame",
    ["timers are made at compile time", "Write `onTimer(ms, handler)`. Its result has `stop()`."],
  ],
  [
    "RegExp Intl encodeURIComponent decodeURIComponent TextEncoder TextDecoder",
    [NO_STRINGS, "Use numbers or an enum. To show values, pass them to `console.log`."],
  ],
  ["JSON", [NO_STRINGS, "Write data as constants, and show values with `console.log`."]],
  [
    "Reflect Proxy structuredClone",
    [
      "objects have a fixed shape, and their field names do not exist at run time",
      "Name each field, or keep the values in an array. For a constant table, write `as const`.",
    ],
  ],
  ["Symbol symbol", ["symbols are made on a heap, and the chip has none", "Use an `enum`."]],
  [
    "Error TypeError RangeError",
    ["the chip has no exceptions", 'Return a status code, or write `assert(false, "why")`.'],
  ],
  ["eval Function", ["code is fixed in ROM", "Write a function, or a type such as `() => void`."]],
  [
    "arguments",
    ["calls pass no list at run time", "Name the parameters, or write `...values: u8[]`."],
  ],
  [
    "require module exports",
    ["only ES modules are linked", 'Write `import { name } from "./file"` and `export`.'],
  ],
  [
    "window document globalThis process fetch localStorage navigator alert prompt WeakRef",
    ["firmware runs without a browser or Node", "Use pins, parts and `console.log`."],
  ],
]);

const PINS = "Use a pin: `port.B.pin(0).write(true)`, `port.A.pin(0).read()`.";

/** Values from Arduino, MakeCode, C and Python. */
export const FOREIGN_VALUES = table([
  ["print printf println Serial", "Write `console.log(...)`."],
  ["sleep pause wait basic", "To wait, write `await delay(ms)`."],
  ["millis micros", "Measure time with `stopwatch()`."],
  ["digitalWrite digitalRead pinMode pins", PINS],
  ["HIGH True", "Write `true`."],
  ["LOW False", "Write `false`."],
  ["None NULL nil", "Write `undefined`."],
  ["rand randint", "Write `random(below)`."],
  ["abs min max floor trunc", "It belongs to `Math`, as in `Math.min(a, b)`."],
  ["len sizeof", "Write `items.length`."],
]);

export const FOREIGN_TYPES = table([
  ["int integer long short Number", "Write `number`, or a sized type such as `u8` or `i16`."],
  ["byte char", "Write `u8`."],
  ["nibble", "Write `u4`."],
  ["bool bit u1 Boolean", "Write `boolean`."],
  ["float double f32 f64", "The chip has no floating point. Use a scaled whole number."],
]);
