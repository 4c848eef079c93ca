// Runs one program on the emulator and in Node, and gives what each of them put out.

import { transformSync } from "esbuild";
import { portDataRegister, portDirectionRegister } from "../../chip/registers.ts";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { Machine } from "../../runtime/machine.ts";
import { OPAQUE } from "../support/firmware.ts";

/** A program that never ends is compared this far. */
const MOST_OUTPUTS = 270;
const MOST_CYCLES = 12_000_000;
const SLICE_CYCLES = 20_000;

/** Values that the compiler cannot know. */
export const INPUTS = `${OPAQUE}const nibble: u4 = port.B.read();
const byte: u8 = port.C.read() | (port.D.read() << 4);
`;

const levelsFor = ({ nibble, byte }) => ({ A: 15, B: nibble, C: byte & 15, D: byte >> 4 });

/** Each write to port E or F after `INPUTS`, as `E5`, and each logged line, reset and fault. */
export function outputOnChip(build, values): string[] {
  const levels = Object.entries(levelsFor(values));
  const inputs = levels.map(([name, level]) => parseInput("drive", `${name}=${level}`));
  const machine = new Machine(build, { inputs });
  const { registers, listeners } = machine.bus;
  const output = [];
  // The library sets the ports up before the program reads its last input.
  let hasStarted = false;
  const lastInput = registers[portDataRegister(3)];
  registers[portDataRegister(3)] = {
    ...lastInput,
    read: () => ((hasStarted = true), lastInput.read()),
  };
  for (const port of [4, 5]) {
    const { read, write } = registers[portDataRegister(port)];
    const isOutput = () => registers[portDirectionRegister(port)].read() === 0;
    registers[portDataRegister(port)] = {
      read,
      write(value) {
        if (hasStarted && isOutput()) output.push(`${"ABCDEF"[port]}${value}`);
        write(value);
      },
      ignores: () => false,
    };
  }
  listeners.push((event) => {
    if (event.kind === "log") output.push(event.text);
    if (event.kind === "reset") output.push(`reset: ${event.cause}`);
  });
  for (let until = 0; until < MOST_CYCLES && output.length < MOST_OUTPUTS;)
    if (machine.run((until += SLICE_CYCLES), true) !== "time") break;
  if (machine.fault) output.push(`fault: ${machine.fault.code}`);
  return output.slice(0, MOST_OUTPUTS);
}

const ENOUGH = Symbol("enough output");
const AsyncFunction = (async () => {}).constructor;

/** The same from Node, on a simulated clock. Nothing wraps there, but a port takes four bits. */
export async function outputInNode(source: string, values, release: boolean): Promise<string[]> {
  const output = [];
  const put = (text) => {
    if (output.push(text) >= MOST_OUTPUTS) throw ENOUGH;
  };
  const port = {};
  for (const [name, level] of Object.entries(levelsFor(values))) port[name] = { read: () => level };
  for (const name of "EF") port[name] = { write: (value) => put(`${name}${value & 15}`) };

  let now = 0;
  const alarms = [];
  const after = (ms, ring) => alarms.push({ at: now + ms, ring });
  const delay = (ms) => new Promise((resolve) => after(ms, resolve));
  const names = {
    port,
    delay,
    task: (start) => ({ start }),
    console: { log: (...parts) => release || put(parts.join(" ")) },
    array: (length) => Array(length).fill(0),
    onTimer(ms, handler) {
      after(ms, function tick() {
        after(ms, tick);
        handler();
      });
    },
  };

  let thrown;
  const { code } = transformSync(source, { loader: "ts" });
  new AsyncFunction(...Object.keys(names), code)(...Object.values(names)).catch(
    (error) => (thrown = error),
  );
  try {
    for (let rung = 0; rung < 20 * MOST_OUTPUTS; rung++) {
      await new Promise(setImmediate);
      if (thrown) throw thrown;
      const alarm = alarms.sort((a, b) => a.at - b.at).shift();
      if (!alarm) break;
      now = alarm.at;
      alarm.ring();
    }
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  return output;
}
