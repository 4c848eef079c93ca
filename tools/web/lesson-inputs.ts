// The toy as a lesson shows it: of the pins that no part is wired to, only those that it uses.
import { PINS_PER_PORT, PORT_NAMES } from "../../chip/parts.ts";
import type { PartView } from "../../runtime/board/part.ts";
import { controlsOf } from "../live/controls.ts";
import type { Frame } from "../live/frame.ts";

const isBarePin = ({ kind, pins }: PartView): boolean => kind === "button" && pins.length === 0;

/** A whole port becomes a row of keys, highest pin first, as its number is written. */
export function withOnlyInputs(frame: Frame, used: readonly string[]): Frame {
  const free = frame.pins.filter(
    ({ name, isOutput, part }) => used.includes(name) && !isOutput && part === undefined,
  );
  const standIns = PORT_NAMES.flatMap((port): PartView[] => {
    const keys = free
      .filter(({ name }) => name[0] === port)
      .map(({ name, isDown }) => ({ target: name, label: name, isDown }));
    const bare = { pins: [], text: "", levels: [], settings: [] };
    if (keys.length === PINS_PER_PORT)
      return [
        { ...bare, kind: "keypad", name: port, keys: keys.toReversed(), columns: keys.length },
      ];
    return keys.map((key) => ({
      ...bare,
      kind: "button",
      name: key.label,
      keys: [key],
      columns: 1,
    }));
  });
  const parts = [...frame.parts.filter((part) => !isBarePin(part)), ...standIns];
  return { ...frame, parts, controls: controlsOf(parts) };
}
