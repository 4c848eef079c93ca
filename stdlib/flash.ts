// Reading, writing and erasing a 25-series SPI flash.
import { check, chip, header, mustFinish } from "./intrinsics";
import { isSet } from "./registers";
import { stayAwake, waitUntil } from "./scheduler";
import { deselect, exchange, select, SPIC, wireFlash } from "./spi";

enum Command {
  Program = 0x02,
  Read = 0x03,
  ReadStatus = 0x05,
  AllowWriting = 0x06,
  EraseSector = 0x20,
}
const STATUS_BUSY = 1;
const PAGE_BYTES = 256;

function begin(command: Command): void {
  const isStreaming = isSet(SPIC, header("SPIC_PLAY")) && chip.test("SP", 0);
  check(!isStreaming, "bad-argument", "the flash was used while a voice played from it");
  select();
  exchange(command);
}

function beginAt(command: Command, address: u24): void {
  begin(command);
  exchange(address >> 16);
  exchange(address >> 8);
  exchange(address);
}

function isBusy(): boolean {
  begin(Command.ReadStatus);
  const status = exchange(0);
  deselect();
  return (status & STATUS_BUSY) !== 0;
}

async function ready(): Promise<void> {
  mustFinish();
  await waitUntil(() => {
    const busy = isBusy();
    if (busy) stayAwake();
    return !busy;
  });
}

function beginChange(command: Command, address: u24): void {
  begin(Command.AllowWriting);
  deselect();
  beginAt(command, address);
}

/** Another task may have left the flash writing or erasing, and it answers nothing until then. */
function beginRead(address: u24): void {
  while (isBusy()) {}
  beginAt(Command.Read, address);
}

class SpiFlash {
  read(address: u24): u8 {
    wireFlash();
    beginRead(address);
    const byte = exchange(0);
    deselect();
    return byte;
  }

  readInto(address: u24, bytes: u8[]): void {
    wireFlash();
    beginRead(address);
    for (let i = 0; i < bytes.length; i++) bytes[i] = exchange(0);
    deselect();
  }

  /** One command for each page: past a page's end, the flash would wrap to that page's start. */
  async write(address: u24, bytes: readonly u8[]): Promise<void> {
    wireFlash();
    let next: u24 = address;
    let i = 0;
    for (;;) {
      await ready();
      if (i >= bytes.length) return;
      beginChange(Command.Program, next);
      while (i < bytes.length) {
        exchange(bytes[i++]);
        next++;
        if (next % PAGE_BYTES === 0) break;
      }
      deselect();
    }
  }

  async erase(address: u24): Promise<void> {
    wireFlash();
    await ready();
    beginChange(Command.EraseSector, address);
    deselect();
    await ready();
  }
}

export const flash: Flash = new SpiFlash();
