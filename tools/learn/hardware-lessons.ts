// The chip in assembly: interrupts, sound, and a race with the compiler.

import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { BASE_TIMER_CYCLES } from "../../chip/registers.ts";
import { loadProgram } from "../host/load.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { assemblyProgram } from "./assembly-starter.ts";
import { Bench, Mismatch } from "./bench.ts";
import type { Lesson } from "./lesson.ts";
import { ANSWERS, NO_MS, YES_MS } from "./sounds.ts";

const TICK_MS = BASE_TIMER_CYCLES[3] / CYCLES_PER_MS;

const interrupts: Lesson = {
  id: "interrupts",
  title: "Interrupts and the watchdog",
  language: "assembly",
  text: `The base timer can interrupt the program. Set a bit of INT0 to choose the period, and allow interrupts:

    INTSB  INT0, 3    ; every 16.384 ms
    SEI

The chip then calls address 0x010, where there is room for a jump. It saves A and the flags, and \`IRET\` brings them back. The routine must clear its own flag, with \`INTCB INTF0, 3\`, or it is called again at once.

The watchdog resets a chip that goes 28 ms without \`CWDT0\` and then \`CWDT1\`. Clear it in the main loop, never in the interrupt, which would go on while the rest had crashed.`,
  task: "In an interrupt routine, add port A to port E every 16.384 ms. The watchdog must not reset the chip.",
  starter: `#INCLUDE "NY6.h"

total   EQU     0x08

        ORG     0
        JMP     Start

        ORG     0x010           ; an interrupt comes here
        JMP     Tick

        ORG     0x400
Start:  MVLA    0
        MVAM    total
        MVAT    PEIO

Idle:   JMP     Idle

Tick:   IRET
`,
  hints: [
    "Three things are missing: switching the interrupt on, the routine's work, and the watchdog in `Idle`.",
    "In `Tick`: clear the flag, `MVTA PA`, `CLRC`, `ADDM total`, `MVAM total`, `MVAT PE`.",
  ],
  check(bench) {
    for (const step of [bench.dice.between(2, 7), bench.dice.between(9, 15)]) {
      const trial = bench.run({ ms: 120, drive: { A: step } });
      if (!bench.firmware.rom.options.watchdog)
        trial.fail("the watchdog to be on", "the program switches it off");
      for (let tick = 0; tick <= 6; tick++)
        trial.expectOutput("E", (tick * step) & 15, (tick + 0.5) * TICK_MS);
    }
  },
};

const channel: Lesson = {
  id: "channel",
  title: "Start a channel by hand",
  language: "assembly",
  text: `This is what \`play\` does. Switch the mixer on and turn the volume up, then choose a channel with \`CHNO\`. The channel takes three numbers, each through RPT:

    LDEN    ; its loudness, 0-255, from RPT1:RPT0
    LDPH    ; its speed, from RPT2:RPT0
    PLAY    ; the sound's address, from all of RPT; it starts

The mixer serves each channel every 8 x channels cycles, adds PH to a 12-bit phase, and takes the next sample when that overflows. So:

    PH = rate x 8 x channels x 4096 / 2,000,000

The starter's macro loads RPT with any number.`,
  task: "Play `Yes` if pin A0 is high and `No` if it is low, on channel 0, at their rate of 8,000 samples a second.",
  starter: assemblyProgram(
    `POINT   MACRO   value
        MVLA    Low0(value)
        MVAM    RPT0
        MVLA    Low1(value)
        MVAM    RPT1
        MVLA    Mid0(value)
        MVAM    RPT2
        MVLA    Mid1(value)
        MVAM    RPT3
        ENDM

        MVLA    CHARC_2CH | CHARC_PWM
        MVAT    CHARC           ; the mixer: two channels, PWM output
        MVLA    15
        MVAT    VOL
        MVLA    0
        CHNO`,
    `        ORGALIGN 16             ; a sound starts on a multiple of 16
Yes:
#INCLUDATA "yes.wav"
        ORGALIGN 16
No:
#INCLUDATA "no.wav"`,
  ),
  hints: [
    "With two channels, PH is 8000 x 16 x 4096 / 2,000,000 = 262. Without `LDEN`, the channel is silent.",
    "`POINT Yes`, then `MVTA PA`, `RRC`, `SCEZ`, and jump over a `POINT No` to the `PLAY`.",
  ],
  files: ANSWERS,
  check(bench) {
    for (const level of [1, 0]) {
      const [name, ms] = level ? ["yes.wav", YES_MS] : ["no.wav", NO_MS];
      const trial = bench.run({
        ms: 800,
        drive: { A: 2 * bench.dice.between(0, 7) + level },
        listens: true,
      });
      const heard = trial
        .sounds("start")
        .map((sound) => sound.name)
        .join(", ");
      if (heard !== name) trial.fail(`to hear ${name}`, `it played ${heard || "nothing"}`);
      trial.expectTimes(
        "the sound to end",
        trial.sounds("end").map((end) => end.ms),
        [ms],
        10,
      );
      if (!trial.audio.some((sample) => sample > 500))
        trial.fail("sound from the speaker", "it was silent");
    }
  },
};

const RIVAL = `port.F.write(1);
let bits: u8 = port.A.read() | (port.B.read() << 4);
let count: u4 = 0;
for (let i = 0; i < 8; i++) {
  count += bits & 1;
  bits >>= 1;
}
port.E.write(count);
port.F.write(0);`;

/** The mean cycles for which F0 is high, if every answer is right. */
function timeCounting(bench: Bench, bytes: readonly number[]): number {
  const cycles = bytes.map((byte) => {
    const trial = bench.run({ ms: 5, drive: { A: byte & 15, B: byte >> 4 } });
    const [rise, fall] = trial.changes("F0");
    if (!fall) trial.fail("F0 to go high, and low when the answer is there", "it did not");
    trial.expectOutput("E", byte.toString(2).replaceAll("0", "").length, fall.ms);
    if (trial.report.pins.some(({ pin, cycle }) => pin[0] === "E" && cycle < rise.cycle))
      trial.fail("the work to be done while F0 is high", "port E changed before");
    return fall.cycle - rise.cycle;
  });
  return cycles.reduce((sum, each) => sum + each) / cycles.length;
}

const race: Lesson = {
  id: "race",
  title: "Beat the compiler",
  language: "assembly",
  text: `This program counts the bits that are set in a byte:

${RIVAL.replace(/^/gm, "    ")}

See what the compiler makes of it, and the cycles of each line. In the playground, paste it into a blank program, tick "Release build" and click a line. In a terminal, save it and type \`ny6 explain FILE --release\`.

Most instructions take one cycle, a jump two, and reading the ROM three.

The compiler has to keep your algorithm. You do not.`,
  task: "Put the number of bits set in ports B:A on port E. Do all the work while F0 is high, in fewer cycles than the compiler.",
  starter: assemblyProgram(`        MVLA    1
        MVAT    PF              ; the clock starts

        MVLA    0
        MVAT    PF              ; the clock stops`),
  hints: [
    "A loop pays for its counter and its jump in every round. Write the rounds out, or use a table.",
    "`RRC`, `SCEZ`, `INCM count` counts one bit in three cycles, and a `FOR` repeats it for you.",
  ],
  async check(bench) {
    const bytes = [0, 255, ...bench.dice.list(6, 1, 254)];
    const own = timeCounting(bench, bytes);
    const { program } = await loadProgram("rival.ny6.ts", {
      files: memoryFiles({ "rival.ny6.ts": RIVAL }),
      release: true,
    });
    if (!program) throw new Error("The compiler's entry in the race did not build.");
    const rival = timeCounting(new Bench(program, bench.dice), bytes);
    const [yours, theirs] = [own, rival].map((cycles) => cycles.toFixed(1));
    if (own >= rival)
      throw new Mismatch(`fewer cycles than the compiler's ${theirs}`, `it took ${yours}`);
    return `You took ${yours} cycles on average, and the compiler ${theirs}.`;
  },
};

export const HARDWARE_LESSONS: readonly Lesson[] = [interrupts, channel, race];
