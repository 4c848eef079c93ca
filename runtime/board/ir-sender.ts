import { describeNec, NEC, NEC_BITS, NEC_UNIT } from "./nec.ts";
import { isActive, type PartModel, type Socket } from "./part.ts";

/** A burst is over when the LED has been dark this long: two periods of the carrier. */
export const BURST_END_CYCLES = 100;
const TOLERANCE = 0.25;
const NO_FRAME = -1;

const lasts = (cycles: number, units: number): boolean =>
  Math.abs(cycles / (units * NEC_UNIT) - 1) <= TOLERANCE;

/** An infrared LED, with a receiver in front of it that reports the NEC frames that it sees. */
export function irSender(socket: Socket): PartModel {
  const { part, pins, bus } = socket;
  const { clock } = bus;
  const state = bus.store.keep({
    isInBurst: false,
    burstStart: 0,
    lastFall: 0,
    gap: 0,
    followsLeader: false,
    bitCount: NO_FRAME,
    bytes: [0, 0, 0, 0],
    text: "idle",
  });

  function report(text: string, bytes: number[]): void {
    if (bytes.length > 0) state.text = text;
    bus.emit({ kind: "message", part: part.name, text, bytes });
  }

  /** A mark has ended; the gap before it says what it means. */
  function decode(mark: number): void {
    const { gap, followsLeader, bitCount } = state;
    const isOne = lasts(gap, NEC.oneGap);
    state.followsLeader = lasts(mark, NEC.leader);
    state.bitCount = NO_FRAME;
    if (!lasts(mark, NEC.mark)) return;
    if (followsLeader && lasts(gap, NEC.repeatGap)) report("repeat", []);
    else if (followsLeader && lasts(gap, NEC.frameGap)) {
      state.bitCount = 0;
      state.bytes = [0, 0, 0, 0];
    } else if (bitCount !== NO_FRAME && (isOne || lasts(gap, NEC.zeroGap))) {
      state.bytes[bitCount >> 3] |= Number(isOne) << (bitCount & 7);
      if (bitCount + 1 < NEC_BITS) state.bitCount = bitCount + 1;
      else report(describeNec(state.bytes), [...state.bytes]);
    }
  }

  const burstEnd = clock.alarm(() => {
    state.isInBurst = false;
    bus.emit({ kind: "light", part: part.name, isOn: false });
    decode(state.lastFall - state.burstStart);
  });

  return {
    pinsChanged() {
      const isLit = isActive(socket, pins[0]);
      if (!isLit && !state.isInBurst) return;
      burstEnd.set(isLit ? Infinity : clock.now + BURST_END_CYCLES);
      if (!isLit) state.lastFall = clock.now;
      if (state.isInBurst) return;
      Object.assign(state, {
        isInBurst: true,
        burstStart: clock.now,
        gap: clock.now - state.lastFall,
      });
      bus.emit({ kind: "light", part: part.name, isOn: true });
    },
    show: () => ({ text: state.text, levels: [Number(state.isInBurst)] }),
  };
}
