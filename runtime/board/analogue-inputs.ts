import { SPECIAL_PINS } from "../../chip/parts.ts";
import type { PartModel, Socket } from "./part.ts";

/** Two voltages for the comparator. */
export function analogueInputs({ part, voltage }: Socket): PartModel {
  const plus = voltage(`${part.name}.plus`, SPECIAL_PINS.comparatorPlus);
  const minus = voltage(`${part.name}.minus`, SPECIAL_PINS.comparatorMinus);
  return {
    settings: [plus, minus],
    show: () => ({ text: `+ ${plus.value()} V, - ${minus.value()} V` }),
  };
}
