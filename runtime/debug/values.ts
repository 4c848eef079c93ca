import type { ValueFormat, ValuePlace } from "../../chip/debug-info.ts";
import { type Cell, keepBits } from "../cpu/cell.ts";

export interface Value {
  readonly value: bigint;
  /** The first nibble that has unknown bits within the value, or 0. */
  readonly doubt: Cell;
}

export function readValue(cells: Int32Array, place: ValuePlace): Value {
  if ("constant" in place) return { value: BigInt(place.constant), doubt: 0 };
  const { nibbles, bits, signed, shift = 0 } = place;
  let [whole, doubt] = [0n, 0];
  nibbles.forEach((address, index) => {
    const [from, to] = [shift, shift + bits].map((bit) =>
      Math.min(Math.max(bit - index * 4, 0), 4),
    );
    const cell = keepBits(cells[address], (1 << to) - (1 << from));
    if (cell > 15) doubt ||= cell;
    whole |= BigInt(cell & 15) << BigInt(index * 4);
  });
  whole >>= BigInt(shift);
  return { value: signed ? BigInt.asIntN(bits, whole) : whole, doubt };
}

export function formatValue(value: bigint, format: ValueFormat): string {
  if (format === "boolean") return String(value !== 0n);
  return (format === "number" ? undefined : format.names[String(value)]) ?? String(value);
}
