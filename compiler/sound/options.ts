// Checks on the options that a program gives. Each throws a SoundError that names the option.
import { didYouMean } from "../../lang/suggest.ts";
import type { AssetData } from "../elaborate/assets.ts";
import { MAX_RATE, MIN_RATE } from "./limits.ts";
import { badOption } from "./problem.ts";

export type Options = Readonly<Record<string, AssetData>>;

const shown = (value: AssetData) =>
  typeof value === "object" ? "an object" : JSON.stringify(value);

export function checkOptions(value: AssetData, known: readonly string[]): Options {
  if (value === undefined) return {};
  const names = known.join(", ");
  if (typeof value !== "object" || Array.isArray(value))
    throw badOption("has options that are not an object", `Write them in braces: ${names}.`);
  const unknown = Object.keys(value).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw badOption(
      `is given the unknown option \`${unknown}\``,
      didYouMean(unknown, known) ?? `The options are ${names}.`,
    );
  return value as Options;
}

export function checkNumber(
  name: string,
  value: AssetData,
  lowest: number,
  highest: number,
): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "number" && value >= lowest && value <= highest) return value;
  throw badOption(
    `cannot have ${shown(value)} as its ${name}`,
    `Give a number from ${lowest} to ${highest}.`,
  );
}

export function checkInteger(
  name: string,
  value: AssetData,
  lowest: number,
  highest: number,
): number | undefined {
  const number = checkNumber(name, value, lowest, highest);
  if (number === undefined || Number.isInteger(number)) return number;
  throw badOption(`cannot have ${number} as its ${name}`, "Give a whole number.");
}

export function checkChoice<T extends string | boolean>(
  name: string,
  value: AssetData,
  choices: readonly T[],
): T | undefined {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined || value === undefined) return choice;
  throw badOption(
    `cannot have ${shown(value)} as its ${name}`,
    `Choose one of ${choices.map(shown).join(", ")}.`,
  );
}

export function checkRate(value: AssetData): number | undefined {
  return checkInteger("rate", value, MIN_RATE, MAX_RATE);
}
