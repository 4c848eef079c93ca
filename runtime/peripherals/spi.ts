import { SPECIAL_PINS } from "../../chip/parts.ts";
import { BITS, SFR, SPI_EXCHANGE_CYCLES } from "../../chip/registers.ts";
import type { Flash } from "../board/flash.ts";
import type { Bus, Peripheral } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Cpu } from "../cpu/cpu.ts";
import type { InstructionSet } from "../cpu/instructions.ts";
import { ChipFault } from "../fault.ts";
import type { Comparator } from "./comparator.ts";
import type { Interrupts } from "./interrupts.ts";
import type { Ports } from "./ports.ts";

const { flashSelect, flashClock, flashDataOut } = SPECIAL_PINS;
const CONTROL_BITS = BITS.SPIC_ON | BITS.SPIC_SELECT | BITS.SPIC_PLAY;
const SPR_HALF = 12;
const IDLE = -1;

/** The SPI port in mode 0, highest bit first, with the flash's regulator and the pointer SPR. */
export class Spi implements Peripheral {
  private readonly state;
  private readonly alarm: Alarm;

  readonly instructions = {
    LDSPRH: (cpu) => this.loadPointer(cpu, SPR_HALF),
    LDSPRL: (cpu) => this.loadPointer(cpu, 0),
    RBSPRH: (cpu) => cpu.writeRpt(this.state.spr >> SPR_HALF, 3),
    RBSPRL: (cpu) => cpu.writeRpt(this.state.spr, 3),
  } satisfies Partial<InstructionSet>;

  constructor(
    private readonly bus: Bus,
    private readonly interrupts: Interrupts,
    private readonly ports: Ports,
    private readonly flash: Flash,
    comparator: Comparator,
  ) {
    const state = (this.state = bus.store.keep({
      isPowered: false,
      control: 0,
      data: 0,
      spr: 0,
      /** Half periods of the clock pin so far in this exchange. */
      step: IDLE,
      startTick: 0,
    }));
    this.alarm = bus.clock.alarm(() => this.shift(state.step + 1));
    const supply = bus.rom.options.flashSupply === "external" ? BITS.SPIV_EXTERNAL : 0;
    bus.connectSetting(
      SFR.SPIV,
      () =>
        supply |
        (state.isPowered ? BITS.SPIV_REGULATOR : 0) |
        (comparator.isAbove ? BITS.SPIV_COMPARATOR : 0),
      (value) => (state.isPowered = (value & BITS.SPIV_REGULATOR) !== 0),
    );
    bus.connectSetting(
      SFR.SPIC,
      () => state.control | (state.step === IDLE ? 0 : BITS.SPIC_BUSY),
      (value) => this.setControl(value & CONTROL_BITS),
    );
    bus.connect(SFR.SPID0, {
      read: () => state.data & 15,
      write: (value) => this.setData((state.data & 0xf0) | value),
    });
    bus.connect(SFR.SPID1, {
      read: () => state.data >> 4,
      write: (value) => {
        this.setData((value << 4) | (state.data & 15));
        if (state.control & BITS.SPIC_ON) this.start();
      },
    });
  }

  /** Where in the flash channel 0 is to play from, or undefined if it plays from ROM. */
  get playsFrom(): number | undefined {
    if (!(this.state.control & BITS.SPIC_PLAY)) return undefined;
    this.needPower("Playing from the flash");
    return this.state.spr;
  }

  reset(): void {
    Object.assign(this.state, { isPowered: false, data: 0, spr: 0, step: IDLE });
    this.setControl(0);
    this.schedule();
  }

  modeChanged(): void {
    this.schedule();
  }

  private loadPointer(cpu: Cpu, shift: number): void {
    const half = cpu.readRpt("The flash address", SPR_HALF);
    this.state.spr = (this.state.spr & ~(0xfff << shift)) | (half << shift);
    this.bus.clock.noteEffect();
  }

  private setControl(control: number): void {
    const { state, ports } = this;
    const { part } = this.bus.rom;
    if (control === state.control) return;
    if (!part.hasFlash) throw new ChipFault("spi-misuse", `The ${part.name} has no SPI port.`);
    state.control = control;
    const isOn = (control & BITS.SPIC_ON) !== 0;
    const isSelected = isOn && (control & BITS.SPIC_SELECT) !== 0;
    this.flash.select(isSelected);
    ports.borrow(flashSelect, isOn ? Number(!isSelected) : undefined);
    for (const pin of [flashClock, flashDataOut]) ports.borrow(pin, isOn ? 0 : undefined);
  }

  private setData(data: number): void {
    if (this.state.step !== IDLE) {
      const message = `SPID was written during an exchange, which takes ${SPI_EXCHANGE_CYCLES} cycles.`;
      throw new ChipFault("spi-misuse", message);
    }
    this.state.data = data;
  }

  private needPower(what: string): void {
    if (this.state.isPowered) return;
    throw new ChipFault("spi-misuse", `${what} needs the regulator on first (SPIV bit 1).`);
  }

  private start(): void {
    this.needPower("An SPI transfer");
    this.state.startTick = this.bus.clock.ticks;
    this.shift(0);
  }

  private shift(step: number): void {
    const { state, ports } = this;
    const isDone = step === SPI_EXCHANGE_CYCLES;
    state.step = isDone ? IDLE : step;
    if (state.control & BITS.SPIC_ON) {
      ports.borrow(flashClock, step & 1);
      if (!isDone) ports.borrow(flashDataOut, (state.data >> (7 - (step >> 1))) & 1);
    }
    if (isDone) {
      state.data = this.flash.exchange(state.data);
      this.interrupts.raise(BITS.INT1_SPI);
    }
    this.schedule();
  }

  private schedule(): void {
    const { step, startTick } = this.state;
    this.alarm.set(step === IDLE ? Infinity : this.bus.clock.cycleOfTick(startTick + step + 1));
  }
}
