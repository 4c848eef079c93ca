// A matrix of keys. At rest every row is low, so that any key pulls its column down and wakes the
// chip. A scan lets go of all rows but one, so two keys in one column never short two outputs.
import { DEBOUNCE_MS } from "./button";
import { Countdown } from "./clock";
import { EventSource, hasKeys, onActivity } from "./event";
import { declarePart, hooks, requireSetup } from "./intrinsics";
import { constantIn } from "./options";
import type { ChipPin } from "./port";
import { eachRound, stayAwake } from "./scheduler";

const MOST_LINES = 8;
/** A held key hides the others of its column from a sleeping chip: keep scanning for this long. */
const LINGER_MS = 1000;

function rowMasks(rows: number, columns: number): number[] {
  return columns <= 4 ? array<u4>(rows) : array<u8>(rows);
}

class KeyMatrix {
  private readonly press = new EventSource();
  private readonly release = new EventSource();
  private readonly columnReaders = hooks();
  private readonly rowScanners = hooks();
  private readonly rowDrivers = hooks<[isLow: boolean]>();
  private readonly linger = new Countdown();
  private readonly nextScan = new Countdown();

  // One bit for each column.
  private columnsLow = 0;
  private columnsAtRest = 0;
  private readonly lastScan: number[];
  /** What two scans in a row agreed on. */
  private readonly steady: number[];
  /** What the handlers have been told. */
  private readonly down: number[];

  private readonly columnCount: number;
  private isQuiet = true;
  private pressedKey = 0;
  private releasedKey = 0;

  constructor(rows: readonly ChipPin[], columns: readonly ChipPin[], pull: Pull) {
    this.columnCount = columns.length;
    this.lastScan = rowMasks(rows.length, columns.length);
    this.steady = rowMasks(rows.length, columns.length);
    this.down = rowMasks(rows.length, columns.length);
    hasKeys.include(1);
    for (let i = 0; i < columns.length; i++) this.addColumn(columns[i], 1 << i, pull);
    for (let i = 0; i < rows.length; i++) this.addRow(rows[i], i);
    eachRound.add(() => this.watch());
  }

  isDown(key: number): boolean {
    return ((this.down[Math.trunc(key / this.columnCount)] >> (key % this.columnCount)) & 1) !== 0;
  }

  onPress(handler: (key: number) => unknown, options?: HandlerOptions): void {
    const whenBusy = options?.whenBusy ?? "restart";
    this.press.attach(() => handler(this.pressedKey), [this, ".onPress"], whenBusy);
  }

  onRelease(handler: (key: number) => unknown, options?: HandlerOptions): void {
    const whenBusy = options?.whenBusy ?? "restart";
    this.release.attach(() => handler(this.releasedKey), [this, ".onRelease"], whenBusy);
  }

  async pressed(): Promise<number> {
    await this.press.next();
    return this.pressedKey;
  }

  private addColumn(pin: ChipPin, bit: number, pull: Pull): void {
    requireSetup("Making a keypad");
    pin.claimInput(this, "a keypad");
    pin.setPull(pull);
    this.columnReaders.add(() => {
      if (!pin.read()) this.columnsLow |= bit;
    });
  }

  private addRow(pin: ChipPin, row: number): void {
    requireSetup("Making a keypad");
    pin.claimOutput(this, "a keypad", false);
    this.rowDrivers.add((isLow) => (isLow ? pin.output() : pin.input()));
    this.rowScanners.add(() => {
      pin.output();
      this.scanRow(row);
      pin.input();
    });
  }

  private readColumns(): void {
    this.columnsLow = 0;
    this.columnReaders.run();
  }

  private watch(): void {
    this.readColumns();
    if (this.columnsLow !== this.columnsAtRest) {
      this.columnsAtRest = this.columnsLow;
      this.linger.start(LINGER_MS);
    }
    if (!this.linger.isRunning()) return;
    stayAwake();
    if (this.nextScan.isRunning()) return;
    this.nextScan.start(DEBOUNCE_MS);

    this.isQuiet = true;
    this.rowDrivers.run(false);
    this.rowScanners.run();
    this.rowDrivers.run(true);
    if (this.isQuiet) {
      this.linger.stop();
      this.nextScan.stop();
    }
    this.deliver();
  }

  private scanRow(row: number): void {
    this.readColumns();
    const seen = this.columnsLow;
    if (seen === this.lastScan[row]) this.steady[row] = seen;
    else this.linger.start(LINGER_MS);
    if ((seen | this.lastScan[row]) !== 0) this.isQuiet = false;
    this.lastScan[row] = seen;
  }

  private deliver(): void {
    for (let row = 0; row < this.down.length; row++) {
      let bit: u8 = 1;
      for (let column = 0; column < this.columnCount; column++) {
        if (((this.steady[row] ^ this.down[row]) & bit) !== 0) {
          this.down[row] ^= bit;
          this.report(row * this.columnCount + column, (this.down[row] & bit) !== 0);
        }
        bit <<= 1;
      }
    }
  }

  private report(key: number, isPress: boolean): void {
    onActivity.run(isPress);
    if (isPress) {
      this.pressedKey = key;
      this.press.fire();
    } else {
      this.releasedKey = key;
      this.release.fire();
    }
  }
}

export function keypad(options: {
  rows: readonly ChipPin[];
  columns: readonly ChipPin[];
  labels?: readonly string[];
  pull?: Pull;
}): Keypad {
  requireSetup("Making a keypad");
  const rows = constantIn(options.rows.length, 1, MOST_LINES, "The number of rows");
  const columns = constantIn(options.columns.length, 1, MOST_LINES, "The number of columns");
  const { labels } = options;
  if (labels !== undefined) {
    constantIn(labels.length, rows * columns, rows * columns, "The number of labels");
  }
  // A weak pull-up would take longer to raise a column than a scan waits.
  const keys = new KeyMatrix(options.rows, options.columns, options.pull ?? "strong");
  const pins = options.rows.concat(options.columns).map((pin) => pin.name);
  declarePart(keys, "keypad", pins, { rows, columns, labels });
  return keys;
}
