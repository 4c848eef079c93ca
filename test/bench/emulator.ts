// The emulator's speed with its fault checks on, beside avr8js and beside real time.
//
//   npx tsx test/bench/emulator.ts
//
// Every run starts a new machine, so decoding and translation are part of its time.
import { pathToFileURL } from "node:url";
import { avrInstruction, AVRTimer, CPU, timer0Config } from "avr8js";
import { assemble } from "avr8js/dist/cjs/utils/assembler.js";
import { CLOCK_HZ } from "../../chip/parts.ts";
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { runFirmware, type RunOptions } from "../../runtime/run.ts";
import type { Firmware } from "../../runtime/machine.ts";
import { firmwareOf, set } from "../runtime/programs.ts";
import { vowel } from "../sound/signals.ts";
import { compileText } from "../support/firmware.ts";
import { type Figure, figureReport } from "./figure.ts";

const REPEATS = 3;

/** The least of a few runs, in seconds of CPU time: the JavaScript engine's own threads count too. */
function time(work: () => void): number {
  const times = Array.from({ length: REPEATS }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return Math.min(...times);
}

function timeRun(firmware: Firmware, seconds: number, options: RunOptions = {}): number {
  return time(() => {
    const { faults, resets } = runFirmware(firmware, { ...options, cycles: seconds * CLOCK_HZ });
    if (faults.length + resets.length > 0) throw new Error(JSON.stringify([faults, resets]));
  });
}

// Both loops add, mix and store two values, branch on a carry and count their laps, with the 8-bit
// timer running at 1/64 of the clock.
const NY6_LOOP = `${set("TMCS", 6)} / ${set("ONOFF", 1)} / MVAM 8 / MVAM 9 / MVAM 10 / MVAM 11 / CLRC
  again: MVMA 8 / ADDM 9 / MVAM 8 / XORM 10 / ADDL 7 / MVAM 9 / SCEZ / JMP carried
  RLC / MVAM 10
  carried: INCM 11 / SCNZ / JMP again
  INCM 10 / JMP again`;
const AVR_LOOP = `ldi r16, 3
  out 0x25, r16
  again: lds r16, 0x100
  lds r17, 0x101
  adc r16, r17
  sts 0x100, r16
  eor r16, r18
  subi r16, 249
  sts 0x101, r16
  brcs carried
  rol r16
  mov r18, r16
  carried: inc r19
  brne again
  inc r18
  rjmp again`;

function avrCyclesPerSecond(): number {
  const cycles = 20_000_000;
  const { bytes, errors } = assemble(AVR_LOOP);
  if (errors.length > 0) throw new Error(errors.join("\n"));
  const seconds = time(() => {
    const cpu = new CPU(new Uint16Array(bytes.buffer));
    void new AVRTimer(cpu, timer0Config);
    while (cpu.cycles < cycles) {
      avrInstruction(cpu);
      cpu.tick();
    }
  });
  return cycles / seconds;
}

function busyLoop(): Figure {
  const baseline = avrCyclesPerSecond();
  const speed = (100 * CLOCK_HZ) / timeRun(firmwareOf(NY6_LOOP), 100);
  return {
    name: "a busy loop",
    measured: `${Math.round(speed / 1e6)}M cycles/s, ${(speed / baseline).toFixed(1)}x avr8js`,
    baseline: `avr8js: ${Math.round(baseline / 1e6)}M cycles/s`,
    target: "4x avr8js",
    isMet: speed >= 4 * baseline,
  };
}

function againstRealTime(name: string, seconds: number, taken: number, target: number): Figure {
  const speed = seconds / taken;
  const measured = `${Math.round(speed)}x real time`;
  return { name, measured, baseline: "real time", target: `${target}x`, isMet: speed >= target };
}

async function sixChannels(): Promise<Figure> {
  const samples = Int16Array.from(vowel(140, 2, 16_000), (sample: number) => sample * 20_000);
  const firmware = await compileText({
    "main.ny6.ts": `const sound = voice("vowel.wav");
      for (let channel = 0; channel < 6; channel++) play(channel, sound, { loop: true });`,
    "vowel.wav": writeWav(samples, 16_000),
  });
  const onAudio = (chunk: Int16Array) => void writeWav(chunk, 44_100);
  return againstRealTime("six channels to WAV", 60, timeRun(firmware, 60, { onAudio }), 50);
}

async function waitingOnTimers(): Promise<Figure> {
  const firmware = await compileText(`const lamp = led(port.B.pin(0));
    let count: u8 = 0;
    onTimer(1000, () => lamp.toggle());
    onTimer(250, () => { count++; });
    while (true) { await delay(700); port.C.write(count); }`);
  return againstRealTime("waiting on timers", 600, timeRun(firmware, 600), 500);
}

async function haltedDay(): Promise<Figure> {
  const firmware = await compileText(`const lamp = led(port.B.pin(0));
    button(port.A.pin(0)).onPress(() => lamp.toggle());`);
  const [second, day] = [1, 86_400].map((seconds) => timeRun(firmware, seconds));
  return {
    name: "a halted day",
    measured: `${(day * 1000).toFixed(1)} ms`,
    baseline: `a halted second: ${(second * 1000).toFixed(1)} ms`,
    target: "under 100 ms more",
    isMet: day - second < 0.1,
  };
}

export async function measureEmulator(): Promise<Figure[]> {
  return [busyLoop(), await sixChannels(), await waitingOnTimers(), await haltedDay()];
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log(figureReport(await measureEmulator()));
