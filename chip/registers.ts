import { ASSUMED, documented as D, type Evidence, inferred as I } from "./grade.ts";
import { PORT_NAMES } from "./parts.ts";

/** Addresses of the system registers: the `t` of MVAT and MVTA. */
// prettier-ignore
export const SFR = {
  INT0: 0x00, INT1: 0x01, INTF0: 0x02, INTF1: 0x03, BTF: 0x04, ONOFF: 0x05, CHARC: 0x06,
  DECMD0: 0x07, DECMD1: 0x08, VOL: 0x09, LVD: 0x0a, TMCS: 0x0b, RTM0: 0x0c, RTM1: 0x0d,
  XMD0: 0x0e, XMD1: 0x0f, SPIV: 0x10, SPIC: 0x11, SPID0: 0x12, SPID1: 0x13,
  PA: 0x14, PAIO: 0x15, PB: 0x16, PBIO: 0x17, PC: 0x18, PCIO: 0x19,
  PD: 0x1a, PDIO: 0x1b, PE: 0x1c, PEIO: 0x1d, PF: 0x1e, PFIO: 0x1f,
} as const;
export type SystemRegisterName = keyof typeof SFR;

/** Addresses of the memory registers: an `m` below 8, the same on every page. */
// prettier-ignore
export const MEMORY_REGISTER = {
  RPT0: 0, RPT1: 1, RPT2: 2, RPT3: 3, RPT4: 4, RPT5: 5, ROD1: 6, ROD2: 7,
} as const;
export type MemoryRegisterName = keyof typeof MEMORY_REGISTER;

export const portDataRegister = (port: number): number => SFR.PA + 2 * port;
export const portDirectionRegister = (port: number): number => SFR.PAIO + 2 * port;

/** A named value of a register's bits. */
export interface Field {
  /** The bits that it occupies. */
  readonly mask: number;
  /** Already in place: values of one register combine with `|`. */
  readonly value: number;
  readonly meaning: string;
  readonly evidence: Evidence;
}

const choice = (mask: number, value: number, meaning: string, evidence: Evidence): Field => ({
  mask,
  value,
  meaning,
  evidence,
});
const bit = (number: number, meaning: string, evidence: Evidence): Field =>
  choice(1 << number, 1 << number, meaning, evidence);

/** Each name starts with its register's. INTF0 and BTF share INT0's bits, and INTF1 INT1's. */
export const FIELDS = {
  INT0_256US: bit(0, "base timer, 0.256 ms", ASSUMED),
  INT0_512US: bit(1, "base timer, 0.512 ms", ASSUMED),
  INT0_1024US: bit(2, "base timer, 1.024 ms", ASSUMED),
  INT0_16384US: bit(3, "base timer, 16.384 ms", D(34)),
  INT1_TIMER: bit(0, "timer overflow", ASSUMED),
  INT1_PHASE: bit(1, "PH counter overflow of channel 1", ASSUMED),
  INT1_SPI: bit(2, "SPI exchange done", ASSUMED),
  INT1_COMPARATOR: bit(3, "comparator", ASSUMED),
  ONOFF_TIMER: bit(0, "the timer runs", ASSUMED),
  ONOFF_INFRARED: bit(1, "infrared carrier", ASSUMED),
  ONOFF_COMPARATOR: bit(2, "comparator", ASSUMED),
  ONOFF_LVD: bit(3, "low-voltage detector", ASSUMED),
  CHARC_OFF: choice(3, 0, "mixer off", D(41)),
  CHARC_6CH: choice(3, 1, "six channels", ASSUMED),
  CHARC_4CH: choice(3, 2, "four channels", ASSUMED),
  CHARC_2CH: choice(3, 3, "two channels", ASSUMED),
  CHARC_PWM: bit(3, "PWM output, not DAC", I(53, 55)),
  DECMD0_INTERPOLATE: bit(0, "interpolation", I(44, 50)),
  DECMD0_TAIL: bit(1, "tail enabled", I(44, 50)),
  DECMD1_HEAD_ADPCM4: choice(3, 0, "the head is ADPCM4", D(31)),
  DECMD1_HEAD_ADPCM5: choice(3, 1, "the head is ADPCM5", D(31)),
  DECMD1_HEAD_PCM: choice(2, 2, "the head is PCM", D(31)),
  DECMD1_TAIL_ADPCM4: choice(12, 0, "the tail is ADPCM4", D(31)),
  DECMD1_TAIL_ADPCM5: choice(12, 4, "the tail is ADPCM5", D(31)),
  DECMD1_TAIL_PCM: choice(8, 8, "the tail is PCM", D(31)),
  LVD_2V4: choice(3, 0, "threshold 2.4 V", ASSUMED),
  LVD_2V8: choice(3, 1, "threshold 2.8 V", ASSUMED),
  LVD_3V6: choice(3, 2, "threshold 3.6 V", ASSUMED),
  LVD_4V1: choice(3, 3, "threshold 4.1 V", ASSUMED),
  LVD_LOW: bit(3, "the supply is below the threshold (read only)", ASSUMED),
  SPIV_EXTERNAL: bit(0, "the flash has an external supply (read only)", I(36)),
  SPIV_REGULATOR: bit(1, "regulator for the flash and port B on", D(25, 36)),
  SPIV_COMPARATOR: bit(2, "comparator result (read only)", D(36)),
  SPIC_ON: bit(0, "SPI on", ASSUMED),
  SPIC_SELECT: bit(1, "chip select active", ASSUMED),
  SPIC_PLAY: bit(2, "channel 0 plays from flash at SPR", ASSUMED),
  SPIC_BUSY: bit(3, "busy (read only)", ASSUMED),
} as const satisfies Record<string, Field>;
export type FieldName = keyof typeof FIELDS;

/** The value of each field alone: `BITS.CHARC_PWM` is 8. */
export const BITS = Object.fromEntries(
  Object.entries(FIELDS).map(([name, field]) => [name, field.value]),
) as Readonly<Record<FieldName, number>>;

/** Periods in cycles of bits 0-3 of INT0, INTF0 and BTF. */
export const BASE_TIMER_CYCLES = [512, 1024, 2048, 32768] as const;
/** Thresholds for bits 1-0 of LVD. */
export const LVD_VOLTS = [2.4, 2.8, 3.6, 4.1] as const;
/** Active channels for bits 1-0 of CHARC. */
export const CHARC_CHANNELS = [0, 6, 4, 2] as const;
export const SPI_EXCHANGE_CYCLES = 16;

export interface Register {
  readonly name: string;
  readonly address: number;
  readonly meaning: string;
  /** For its address. */
  readonly addressEvidence: Evidence;
  /** For `meaning`. */
  readonly evidence: Evidence;
  readonly fields: readonly FieldName[];
}

const LISTED = D(4, 13, 31, 32, 33, 34, 35);
const ORDER_INFERRED = I(30, 35);

function system(
  name: SystemRegisterName,
  meaning: string,
  evidence: Evidence,
  addressEvidence: Evidence = LISTED,
): Register {
  const fields = (Object.keys(FIELDS) as FieldName[]).filter((key) => key.startsWith(`${name}_`));
  return { name, address: SFR[name], meaning, addressEvidence, evidence, fields };
}

/** In order of address. */
// prettier-ignore
export const SYSTEM_REGISTERS: readonly Register[] = [
  system("INT0", "base-timer interrupt enables", D(34)),
  system("INT1", "other interrupt enables", D(34)),
  system("INTF0", "flags for INT0, raised only while enabled; writing 0 clears a flag, writing 1 sets it", I(24, 66)),
  system("INTF1", "flags for INT1, raised even when not enabled", D(24)),
  system("BTF", "four square waves with INT0's periods, starting low (read only)", ASSUMED),
  system("ONOFF", "switches for the peripherals", ASSUMED),
  system("CHARC", "number of channels and kind of output; the PWM2 pad gives bit 3 at reset", D(28, 41), I()),
  system("DECMD0", "decoder mode of channel CHNM", D(38), I()),
  system("DECMD1", "sound formats of channel CHNM", D(31)),
  system("VOL", "master volume in 16 steps", D(29, 31)),
  system("LVD", "low-voltage detector with four thresholds, one of them 4.1 V", D(26, 35)),
  system("TMCS", "timer clock: 2 MHz / 2^n for n in bits 2-0", ASSUMED),
  system("RTM0", "timer, low nibble: a write sets the reload value, a read gives the count", ASSUMED, ORDER_INFERRED),
  system("RTM1", "timer, high nibble; it counts up, so the period is 256 - reload", ASSUMED, ORDER_INFERRED),
  system("XMD0", "the nibble at address RPT[5:0] of the current page", D(30, 33), ORDER_INFERRED),
  system("XMD1", "the nibble at address RPT[13:8] of the current page", D(30, 33), ORDER_INFERRED),
  system("SPIV", "flash supply and comparator result", D(36), ORDER_INFERRED),
  system("SPIC", "SPI control", ASSUMED, ORDER_INFERRED),
  system("SPID0", "SPI byte, low nibble", ASSUMED, ORDER_INFERRED),
  system("SPID1", "SPI byte, high nibble; writing it starts a 16-cycle exchange", ASSUMED, ORDER_INFERRED),
  ...PORT_NAMES.flatMap((port) => [
    system(`P${port}`, `port ${port} data`, D(20, 32, 33)),
    system(`P${port}IO`, `port ${port} direction: 1 input (at reset), 0 output`, D(20, 32, 33)),
  ]),
];

function memory(name: MemoryRegisterName, meaning: string): Register {
  const address = MEMORY_REGISTER[name];
  return { name, address, meaning, addressEvidence: D(33), evidence: D(33), fields: [] };
}

/** In order of address. */
export const MEMORY_REGISTERS: readonly Register[] = [
  memory("RPT0", "RPT[3:0]"),
  memory("RPT1", "RPT[7:4]"),
  memory("RPT2", "RPT[11:8]"),
  memory("RPT3", "RPT[15:12]"),
  memory("RPT4", "RPT[19:16]"),
  memory("RPT5", "RPT[20] in bit 0; the rest read 0"),
  memory("ROD1", "bits 7-4 of the ROM word last read"),
  memory("ROD2", "bits 9-8 of the ROM word last read"),
];
