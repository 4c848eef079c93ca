// What a build knows and the ROM does not. Plain JSON; the emulator reads it and never acts on it.

export const DEBUG_INFO_VERSION = 1;

/** A RAM nibble as page * 64 + operand. */
export type RamAddress = number;

export interface DebugInfo {
  version: number;
  /** Checksum of the ROM that this describes, so that a stale file is noticed. */
  romChecksum: number;
  files: DebugFile[];
  /** Sorted by address, without overlaps. */
  lines: LineRange[];
  /** Which words are what; the rest of the ROM is unprogrammed. Sorted by address. */
  regions: Region[];
  labels: { name: string; address: number }[];
  variables: DebugVariable[];
  /** Absent in what earlier versions of ny6 wrote, and for assembly. */
  constants?: DebugConstant[];
  probes: Probe[];
  tasks: DebugTask[];
  sharedCalls?: DebugSharedCalls[];
  parts: BoardPart[];
}

export interface DebugFile {
  path: string;
  isLibrary: boolean;
  /** The text as it was built. */
  text: string;
}

export interface SourceLine {
  /** Index into `files`. */
  file: number;
  line: number;
  /** On the outermost line of code that several calls jump to: an index into `sharedCalls`. */
  sharedBy?: number;
}

/** A function that waits has no return address. `selector` says which of its calls is under way. */
export interface DebugSharedCalls {
  selector: ValuePlace;
  /** For each, its line and the calls that led there, innermost first. */
  calls: SourceLine[][];
}

export interface LineRange extends SourceLine {
  address: number;
  words: number;
  /** The calls that this code was inlined through, innermost first. */
  inlinedAt?: SourceLine[];
}

export interface Region {
  kind: "code" | "table" | "sound";
  /** A function, a table, or a sound's file name as the program wrote it. */
  name: string;
  address: number;
  words: number;
  /** A sound in the SPI flash, whose `address` and `words` count bytes there. */
  inFlash?: boolean;
}

/** Where an integer is: `bits` bits from bit `shift` of the first nibble, lowest nibble first. */
export type ValuePlace =
  { nibbles: RamAddress[]; shift?: number; bits: number; signed: boolean } | { constant: string };

/** How an integer is shown: as a number, a boolean, or by a name (enums and references). */
export type ValueFormat = "number" | "boolean" | { names: Record<string, string> };

export interface DebugVariable {
  /** `score`, or `player.lives` for a field. */
  name: string;
  /** As in the source: `u8`, `boolean`, `u4[16]`. */
  type: string;
  format: ValueFormat;
  /** One place for a scalar, one for each element of an array. */
  places: ValuePlace[];
  isArray: boolean;
  /** The function that declares it; absent at top level. */
  owner?: string;
  /** Index into `tasks`, for a local that one task keeps across its awaits. */
  task?: number;
  /** For a local that shares its RAM: the addresses [start, end) in which it is valid. */
  validIn?: [number, number][];
  declaredAt?: SourceLine;
  /** For a local: the last line of its block or function. From `declaredAt` to there it is in scope. */
  lastLine?: number;
  isLibrary: boolean;
}

/** A constant or an enum's member, such as `Mode.Learn`. It is in no RAM, but an expression may name it. */
export interface DebugConstant extends Pick<DebugVariable, "name" | "type" | "format" | "isArray"> {
  /** In decimal: one for a scalar, one for each element of an array. */
  values: string[];
}

/** Read when the instruction at `address` is about to run; several there go in list order. */
export interface Probe extends SourceLine {
  address: number;
  /** The run stops with a fault of this code. A probe with neither code is a `console.log`. */
  faultCode?: string;
  /** The run goes on, with a warning of this code. */
  warningCode?: string;
  /** The probe does nothing while the value of its first part is in this range, ends included. */
  unlessWithin?: [number, number];
  /** The text, joined as it stands. */
  parts: (string | { place: ValuePlace; format: ValueFormat })[];
}

export interface DebugTask {
  name: string;
  /** 0 while the task is not waiting; otherwise it waits at `waits[state - 1]`. */
  state: ValuePlace;
  /** `what` is the awaited expression as the user wrote it; `calledAt` the calls that led to it. */
  waits: (SourceLine & { what: string; calledAt?: SourceLine[] })[];
}

/** Something wired to the chip, such as a button or a lamp. */
export interface BoardPart {
  kind: string;
  /** The constant that holds it: `bell`, `keys[2]`. */
  name: string;
  /** Such as "A0", in the order that the kind defines. */
  pins: string[];
  options: Record<string, string | number | boolean | string[] | number[]>;
}
