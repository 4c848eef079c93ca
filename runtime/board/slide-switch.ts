import { InputError, quote } from "../inputs/input.ts";
import { parseWhole } from "../inputs/quantities.ts";
import { labelsOf, type PartModel, type Socket } from "./part.ts";

/** A slider that is caught between two positions touches no contact. */
export const BETWEEN = "between";

/** Position n grounds pin n. With one pin, position 0 is open and 1 grounds it. It starts at 0. */
export function slideSwitch({ part, pins, bus, rewire }: Socket): PartModel {
  const grounds = pins.length === 1 ? [0, 1 << pins[0]] : pins.map((pin) => 1 << pin);
  const labels = labelsOf(part);
  const usual = pins.length === 1 ? ["off", "on"] : [];
  const choices = grounds.map((_, index) => labels[index] ?? usual[index] ?? String(index));
  const state = bus.store.keep({ position: 0 });
  const value = () => choices[state.position] ?? BETWEEN;

  function prepare(written: string): () => void {
    const named = choices.findIndex((choice) => choice.toLowerCase() === written.toLowerCase());
    const position = named >= 0 || written.toLowerCase() === BETWEEN ? named : parseWhole(written);
    if (!(position < choices.length))
      throw new InputError(
        `The switch ${part.name} has no position ${quote(written)}.`,
        `Its positions are ${choices.join(", ")}.`,
        { written, known: choices },
      );
    return () => {
      state.position = position;
      rewire();
    };
  }

  return {
    settings: [{ target: part.name, choices, value, prepare }],
    wire: (wiring) => void (wiring.low |= grounds[state.position] ?? 0),
    show: () => ({ text: value() }),
  };
}
