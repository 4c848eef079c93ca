// What a generated program should print, worked out by JavaScript itself, in BigInt.
// It shares no code with the compiler.

import { print, type Tree } from "../tree.ts";

/** A longer program would take too long on the emulator. */
const MOST_STORES = 2500;

const AsyncFunction = (async () => {}).constructor as new (
  ...parts: string[]
) => (...args: unknown[]) => Promise<void>;

/** One hex digit for each nibble shown; undefined if it is no valid program, or runs too long. */
export async function expectedOutput(program: Tree): Promise<string | undefined> {
  const output: string[] = [];
  const names = environment(output);
  try {
    const run = new AsyncFunction(
      ...Object.keys(names),
      `"use strict";\n${print(program, "reference")}`,
    );
    await run(...Object.values(names));
    return output.join("");
  } catch {
    return undefined;
  }
}

function environment(output: string[]): Record<string, unknown> {
  let stores = 0;
  const count = (): void => {
    if (++stores > MOST_STORES) throw new RangeError("too long");
  };
  const wrap = (type: string, value: bigint): bigint => {
    count();
    const bits = Number(type.slice(1));
    return type.startsWith("i") ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  };
  const fields = (object: object, types: Record<string, string>): object => {
    for (const [name, type] of Object.entries(types)) {
      let held = 0n;
      Object.defineProperty(object, name, {
        get: () => held,
        set: (value: bigint) => {
          held = wrap(type, value);
        },
      });
    }
    return object;
  };
  const checked = (values: bigint[], key: string | symbol): void => {
    if (!(key in values)) throw new RangeError("index out of range");
  };
  return {
    zero: 0n,
    noise: 0n,
    wrap,
    fields,
    cell: (type: string, value: bigint) => Object.assign(fields({}, { value: type }), { value }),
    cells: (type: string, values: bigint[]) =>
      new Proxy(values, {
        get: (_, key) => (checked(values, key), Reflect.get(values, key)),
        set: (_, key, value: bigint) => (
          checked(values, key),
          Reflect.set(values, key, wrap(type, value))
        ),
      }),
    floorDiv: (a: bigint, b: bigint) => (a - (((a % b) + b) % b)) / b,
    Math: {
      abs: (a: bigint) => (a < 0n ? -a : a),
      min: (a: bigint, b: bigint) => (a < b ? a : b),
      max: (a: bigint, b: bigint) => (a > b ? a : b),
    },
    show: (bits: number, value: bigint) => {
      count();
      for (let at = 0; at < bits; at += 4) output.push(((value >> BigInt(at)) & 15n).toString(16));
    },
    delay: async () => count(),
    until: async (isDone: () => boolean) => {
      while (!isDone()) await count();
    },
  };
}
