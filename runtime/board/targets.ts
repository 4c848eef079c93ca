// Finding what an input's name stands for.
import {
  parsePin,
  parsePort,
  type Part,
  type Pin,
  pinName,
  PINS_PER_PORT,
} from "../../chip/parts.ts";
import { InputError, quote } from "../inputs/input.ts";
import { plain } from "../inputs/quantities.ts";

const MOST_NAMES_LISTED = 24;

/** By its exact name, or else in any letter case; but "B3" is the pin, not a part called `b3`. */
export function findTarget<T extends { target: string }>(
  known: readonly T[],
  written: string,
): T | undefined {
  const fold = (name: string) => plain(name).toLowerCase();
  const exact = known.find(({ target }) => target === written);
  if (exact || parsePin(plain(written)) !== undefined) return exact;
  return known.find(({ target }) => fold(target) === fold(written));
}

/** The pins that "A0" or "A" stands for; none if it is no such name. */
export function pinsNamed(written: string, chip: Part): Pin[] {
  const [pin, port] = [parsePin(plain(written)), parsePort(plain(written))];
  const ofPort = port === undefined ? [] : [0, 1, 2, 3].map((bit) => port * PINS_PER_PORT + bit);
  const pins = pin === undefined ? ofPort : [pin];
  if (pins.every((each) => each < chip.pinCount)) return pins;
  throw new InputError(
    `The ${chip.name} has no ${pin === undefined ? "port" : "pin"} ${quote(written)}.`,
    `Its pins are ${pinRange(chip)}.`,
  );
}

export function unknownTarget(
  verb: string,
  written: string,
  known: readonly string[],
  chip: Part,
): InputError {
  const more = known.length > MOST_NAMES_LISTED ? ", ..." : "";
  const names = known.slice(0, MOST_NAMES_LISTED).join(", ") + more;
  const pins = `a pin (${pinRange(chip)})${verb === "drive" ? " or a port, such as A" : ""}`;
  return new InputError(
    `There is nothing called ${quote(written)} to ${verb}.`,
    known.length > 0 ? `You can ${verb} ${names}, or ${pins}.` : `You can ${verb} ${pins}.`,
    { written, known },
  );
}

const pinRange = (chip: Part): string => `${pinName(0)} to ${pinName(chip.pinCount - 1)}`;
