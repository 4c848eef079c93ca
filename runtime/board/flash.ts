import { CYCLES_PER_MS } from "../../chip/parts.ts";
import type { Bus } from "../bus.ts";

export const FLASH_BYTES = 1 << 24;
const SECTOR_BYTES = 4096;
const PAGE_BYTES = 256;
const ERASED = 0xff;
const ADDRESS_BYTES = 3;

// prettier-ignore
const COMMAND = {
  program: 0x02, read: 0x03, disableWrite: 0x04, status: 0x05, enableWrite: 0x06,
  fastRead: 0x0b, identify: 0x9f, wake: 0xab, powerDown: 0xb9, none: -1,
} as const;
/** A 16 MB part, as a W25Q128 names itself. */
const IDENTITY = [0xef, 0x40, 0x18];

// The times are of the usual order for the series; parts differ.
const PROGRAM_MS = 0.7;
const ERASES = new Map([
  [0x20, { bytes: SECTOR_BYTES, ms: 45 }],
  [0x52, { bytes: 32 * 1024, ms: 120 }],
  [0xd8, { bytes: 64 * 1024, ms: 150 }],
  [0x60, { bytes: FLASH_BYTES, ms: 2000 }],
  [0xc7, { bytes: FLASH_BYTES, ms: 2000 }],
]);

/** The sectors that differ from the image. It never changes, so snapshots share it. */
class Edits {
  constructor(
    readonly edition: number,
    readonly sectors: ReadonlyMap<number, Uint8Array>,
  ) {}
}

const BLANK_SECTOR = new Uint8Array(SECTOR_BYTES).fill(ERASED);

/** A 25-series SPI flash. */
export class Flash {
  private readonly state;
  private editions = 0;

  constructor(
    private readonly bus: Bus,
    private readonly image: Uint8Array,
  ) {
    this.state = bus.store.keep({
      edits: new Edits(0, new Map()),
      isSelected: false,
      isWritable: false,
      isPoweredDown: false,
      busyUntil: 0,
      command: COMMAND.none as number,
      /** Bytes since the select. */
      count: 0,
      address: 0,
      /** What is to be programmed, by place in the page. */
      page: [] as number[],
    });
  }

  /** Differs whenever the contents may. */
  get edition(): number {
    return this.state.edits.edition;
  }

  get activity(): string {
    if (this.isBusy) return "writing";
    return this.state.isPoweredDown ? "powered down" : this.state.isSelected ? "selected" : "idle";
  }

  byteAt(address: number): number {
    const sector = this.state.edits.sectors.get(Math.floor(address / SECTOR_BYTES));
    if (sector) return sector[address % SECTOR_BYTES];
    return address < this.image.length ? this.image[address] : ERASED;
  }

  select(isSelected: boolean): void {
    const { state } = this;
    if (isSelected === state.isSelected) return;
    if (!isSelected) this.finish();
    Object.assign(state, { isSelected, command: COMMAND.none, count: 0, address: 0, page: [] });
  }

  /** Takes a byte, and gives the one that goes out meanwhile. */
  exchange(byte: number): number {
    const { state } = this;
    if (!state.isSelected) return ERASED;
    const index = state.count++;
    if (index === 0) state.command = this.accepts(byte) ? byte : COMMAND.none;
    else if (state.command === COMMAND.status) return this.isBusy ? 3 : state.isWritable ? 2 : 0;
    else if (state.command === COMMAND.identify) return IDENTITY[index - 1] ?? ERASED;
    else if (index <= ADDRESS_BYTES) state.address = (state.address << 8) | byte;
    else return this.transfer(index - ADDRESS_BYTES - 1, byte);
    return ERASED;
  }

  private get isBusy(): boolean {
    return this.bus.clock.now < this.state.busyUntil;
  }

  private accepts(command: number): boolean {
    if (this.state.isPoweredDown) return command === COMMAND.wake;
    return !this.isBusy || command === COMMAND.status;
  }

  private transfer(offset: number, byte: number): number {
    const { command, address, page } = this.state;
    if (command === COMMAND.read) return this.byteAt((address + offset) % FLASH_BYTES);
    if (command === COMMAND.fastRead && offset > 0)
      return this.byteAt((address + offset - 1) % FLASH_BYTES);
    if (command === COMMAND.program) page[(address + offset) % PAGE_BYTES] = byte;
    return ERASED;
  }

  /** Commands that change anything take effect when the select ends. */
  private finish(): void {
    const { state } = this;
    const { command, count } = state;
    const erase = ERASES.get(command);
    if (command === COMMAND.enableWrite) state.isWritable = true;
    else if (command === COMMAND.disableWrite) state.isWritable = false;
    else if (command === COMMAND.powerDown) state.isPoweredDown = true;
    else if (command === COMMAND.wake) state.isPoweredDown = false;
    else if (command === COMMAND.program && state.page.length > 0)
      this.write(PROGRAM_MS, (sectors) => this.program(sectors));
    else if (erase && count === (erase.bytes === FLASH_BYTES ? 1 : 1 + ADDRESS_BYTES))
      this.write(erase.ms, (sectors) => {
        const start = state.address - (state.address % erase.bytes);
        for (let at = start; at < start + erase.bytes; at += SECTOR_BYTES)
          sectors.set(at / SECTOR_BYTES, BLANK_SECTOR);
      });
  }

  /** Programming can only turn ones into zeros. */
  private program(sectors: Map<number, Uint8Array>): void {
    const { address, page } = this.state;
    const start = address - (address % SECTOR_BYTES);
    const pageStart = address - (address % PAGE_BYTES) - start;
    const bytes = BLANK_SECTOR.map((_, offset) => this.byteAt(start + offset));
    page.forEach((byte, offset) => (bytes[pageStart + offset] &= byte));
    sectors.set(start / SECTOR_BYTES, bytes);
  }

  private write(ms: number, change: (sectors: Map<number, Uint8Array>) => void): void {
    const { state } = this;
    if (!state.isWritable) return;
    const sectors = new Map(state.edits.sectors);
    change(sectors);
    state.edits = new Edits(++this.editions, sectors);
    state.isWritable = false;
    state.busyUntil = this.bus.clock.now + ms * CYCLES_PER_MS;
  }
}
