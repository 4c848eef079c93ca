// For each register, as instruction-notes.ts has it for each instruction.

import { PORT_NAMES } from "../../chip/parts.ts";
import { EXAMPLES, type Note, note } from "./instruction-notes.ts";

/** The CPU's own registers, which no operand names. */
// prettier-ignore
export const CPU_REGISTER_NOTES: Readonly<Record<string, Note & { meaning: string; page: number }>> = {
  A: { meaning: "the accumulator: four bits, through which every value passes", page: 17, ...note("MVLA 9 / MVAM count / INCA", "It is unknown at reset.") },
  C: { meaning: "the carry flag", page: 19, ...note("MVLA 9 / CLRC / ADDL 9 / SUBL 3", "After an addition, 1 means a carry. After a subtraction, 1 means no borrow.", "Every addition and subtraction takes it in.") },
  Z: { meaning: "the zero flag", page: 19, ...note("MVLA 1 / DECA / INCA", "It is 1 when the last result was 0.", "MVLA, MVAM, RRA and RLA leave it alone.") },
  PAGE: { meaning: "which of the six pages of RAM the operands 0x08-0x3F lie in", page: 60, ...note("MPG 1 / MVLA 7 / MVAM count", "MPG sets it, and nothing reads it back.") },
  CHNM: { meaning: "which sound channel, and which data pointer, instructions act on", page: 56, ...note("MVLA 2 / CHNO / MVLA 0 / RBCH", "An interrupt does not save it.") },
  RPT: { meaning: "the 21-bit pointer register, written and read as the nibbles RPT0-RPT5", page: 33, ...note(EXAMPLES.RPT_432, "Tables, sounds, LDPC and XMD all use it, and an interrupt does not save it.") },
  DPR: { meaning: "the ROM data pointers DPR0-DPR7, chosen by CHNM", page: 40, ...note(`${EXAMPLES.TABLE} / RDNI / RDNI`, "They are the stack's eight slots too: a program that uses DPR0-DPRk has 7 - k levels of calls left.") },
};

const setAndRead = (name: string, value: string | number): string =>
  `MVLA ${value} / MVAT ${name} / MVLA 0 / MVTA ${name}`;
const NOT_SAVED = "An interrupt does not save it.";
const CLEAR_FLAGS = "The program must clear a flag, or the interrupt fires again at once.";
const PER_CHANNEL = "Each channel has its own; CHNO chooses whose this is.";
const TIMER = note(
  "MVLA 0xC / MVAT RTM0 / MVLA 0xA / MVAT RTM1 / MVLA ONOFF_TIMER / MVAT ONOFF / MVTA RTM0 / MVTA RTM1",
  "A read gives the count, not what was written, and the count moves on between the two reads.",
);
const SPI_BYTE = note(
  "MVLA SPIV_REGULATOR / MVAT SPIV / MVLA SPIC_ON / MVAT SPIC / MVAT SPID0 / MVAT SPID1 / MVTA SPIC",
  "Write SPID0 first: writing SPID1 starts the exchange, and SPIC says when it is over.",
);
const ROM_WORD = note(
  `${EXAMPLES.TABLE} / RDN / MVMA ROD1 / MVMA ROD2`,
  "It takes MVMA, not MVTA.",
  NOT_SAVED,
);

const indirect = (name: string, low: string, high: string): Note =>
  note(
    `MVLA Low0(count) / MVAM ${low} / MVLA Low1(count) / MVAM ${high} / MVLA 6 / MVAT ${name}`,
    `The address is in ${high} and ${low}, and the page is still the one that MPG chose.`,
  );

const PORT_NOTES = PORT_NAMES.flatMap((port): [string, Note][] => {
  const example = `MVLA 0xC / MVAT P${port}IO / MVLA 1 / MVAT P${port} / MVTA P${port}`;
  return [
    [
      `P${port}`,
      note(
        example,
        "An input pin reads its pad, and an output pin its latch.",
        "Writing an input pin sets the level from which a change wakes the chip.",
      ),
    ],
    [
      `P${port}IO`,
      note(example, "1 is an input and 0 an output: the opposite of many other chips."),
    ],
  ];
});

const RPT_NOTES = [0, 1, 2, 3, 4, 5].map((at): [string, Note] => [
  `RPT${at}`,
  note(
    `MVLA 1 / MVAM RPT${at}`,
    "It takes MVAM and MVMA, not MVAT and MVTA, and is the same on every page.",
    NOT_SAVED,
  ),
]);

// prettier-ignore
export const REGISTER_NOTES: Readonly<Record<string, Note>> = {
  INT0: note(EXAMPLES.INTERRUPTED, "Nothing is taken until SEI.", "A base-timer flag rises only while its bit here is 1."),
  INT1: note(setAndRead("INT1", "INT1_TIMER"), "A flag that rose earlier fires as soon as it is enabled; clear it in INTF1 first."),
  INTF0: note(EXAMPLES.INTERRUPTED, CLEAR_FLAGS, "INTCB clears one flag without losing another that rises meanwhile."),
  INTF1: note("INTSB INTF1,0 / MVTA INTF1 / INTCB INTF1,0 / MVTA INTF1", CLEAR_FLAGS),
  BTF: note("MVTA BTF", "The periods are multiples of 0.256 ms, not of 1 ms."),
  ONOFF: note("MVTA ONOFF / ORL ONOFF_TIMER / MVAT ONOFF", "A write sets all four switches, so read it first."),
  CHARC: note(EXAMPLES.MIXER_ON, "More channels make each one quieter, and change what a PH value means.", "Switch the mixer off before HALT or SLOW."),
  DECMD0: note(setAndRead("DECMD0", "DECMD0_TAIL"), PER_CHANNEL),
  DECMD1: note(setAndRead("DECMD1", "DECMD1_HEAD_PCM"), PER_CHANNEL, "A sound does not say how it is encoded; the wrong format here plays noise."),
  VOL: note(setAndRead("VOL", 15), "It is 0 at reset, which is silent."),
  LVD: note("MVLA ONOFF_LVD / MVAT ONOFF / MVLA LVD_3V6 / MVAT LVD / MVTA LVD", "The detector must be switched on in ONOFF."),
  TMCS: note(setAndRead("TMCS", 3), "A larger value is a slower clock."),
  RTM0: TIMER,
  RTM1: TIMER,
  XMD0: indirect("XMD0", "RPT0", "RPT1"),
  XMD1: indirect("XMD1", "RPT2", "RPT3"),
  SPIV: note(setAndRead("SPIV", "SPIV_REGULATOR"), "The regulator must be on before any transfer."),
  SPIC: note(SPI_BYTE.example, "While SPI is on, port B belongs to the flash. The NY6A has no SPI."),
  SPID0: SPI_BYTE,
  SPID1: SPI_BYTE,
  ROD1: ROM_WORD,
  ROD2: ROM_WORD,
  ...Object.fromEntries([...PORT_NOTES, ...RPT_NOTES]),
};
