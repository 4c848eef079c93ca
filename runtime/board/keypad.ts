import { labelsOf, type PartModel, type Socket } from "./part.ts";

/** A matrix with no diodes: a key joins its row to its column, so three keys can make a ghost. */
export function keypad({ part, pins, isDown }: Socket): PartModel {
  const rowCount = Number(part.options.rows) || pins.length >> 1;
  const [rows, columns] = [pins.slice(0, rowCount), pins.slice(rowCount)];
  const labels = labelsOf(part);
  const keys = rows
    .flatMap((row) => columns.map((column) => [row, column]))
    .map((joined, index) => {
      const label = labels[index] ?? String(index);
      return { target: `${part.name}.${label}`, label, pins: joined };
    });
  return {
    keys,
    show() {
      const down = keys.filter(isDown).map((key) => key.label);
      return { text: down.join(" ") || "no key", columns: columns.length };
    },
  };
}
