import { InputError, quote } from "../inputs/input.ts";
import { parseWhole, plain } from "../inputs/quantities.ts";
import { describeNec, NEC_PERIOD, NEC_UNIT, necBytes, necUnits } from "./nec.ts";
import type { PartModel, Socket } from "./part.ts";

/**
 * A demodulating receiver, whose output is low while it sees a carrier. It takes a frame as
 * "address:command", with repeat codes for as long as that is held, or the carrier as "on" and "off".
 */
export function irReceiver({ part, pins, bus, rewire }: Socket): PartModel {
  const { clock } = bus;
  const state = bus.store.keep({
    seesCarrier: false,
    edges: [] as number[],
    frameStart: 0,
    heldUntil: 0,
    text: "idle",
  });

  function see(isOn: boolean): void {
    state.seesCarrier = isOn;
    rewire();
  }

  function send(bytes: number[]): void {
    let cycle = (state.frameStart = clock.now);
    state.edges = necUnits(bytes).map((units) => (cycle += units * NEC_UNIT));
    see(true);
    alarm.set(state.edges[0]);
  }

  const alarm = clock.alarm(() => {
    if (state.edges.shift() === undefined) return send([]);
    see(!state.seesCarrier);
    const repeatAt = state.frameStart + NEC_PERIOD;
    alarm.set(state.edges[0] ?? (repeatAt < state.heldUntil ? repeatAt : Infinity));
  });

  function prepare(value: string, cycles: number = 0): () => void {
    if (value === "on" || value === "off")
      return () => {
        alarm.set(Infinity);
        see(value === "on");
      };
    const [address, command, ...rest] = plain(value).split(":").map(parseWhole);
    if (!(address <= 0xffff && command <= 0xff) || rest.length > 0)
      throw new InputError(
        `${quote(value)} is not an infrared frame.`,
        `Give an address (0 to 0xFFFF) and a command (0 to 255), as in ${part.name}=0x10:0x22.`,
      );
    const bytes = necBytes(address, command);
    return () => {
      state.heldUntil = clock.now + cycles;
      state.text = describeNec(bytes);
      send(bytes);
    };
  }

  return {
    settings: [{ target: part.name, choices: [], value: () => state.text, prepare }],
    wire: (wiring) => void (wiring[state.seesCarrier ? "low" : "high"] |= 1 << pins[0]),
    show: () => ({ text: state.text, levels: [Number(state.seesCarrier)] }),
  };
}
