// What a rule of a check is, and the words in which rules report.
import { hex } from "../../../chip/hex.ts";
import { listOf, t } from "../../texts/texts.ts";
import type { LoadedProgram } from "../../host/load.ts";
import { isPin, type Run } from "./run.ts";

const MOST_LISTED = 8;

/** One run of a trial. */
export interface Bench {
  /** The learner's program. */
  readonly run: Run;
  /** The solution, on the same inputs. */
  model(): Promise<Run>;
  /** The same two, with the trial's numbers drawn afresh. */
  again(): Pick<Bench, "run" | "model">;
  /** A release build of another program in the lesson's folder, on the same inputs. */
  rival(path: string): Promise<Run>;
  /** The learner's program as a release build, unless that has errors. */
  release(): Promise<LoadedProgram | undefined>;
  /** Something to tell the learner after a pass. */
  remark(text: string): void;
}

export interface Breach {
  readonly expected: string;
  readonly happened: string;
  /** The signals that show it, as `Run.signal` names them. */
  readonly signals?: readonly string[];
  readonly atMs?: number;
  /** The solution's signals are one right run among many. */
  readonly isByChance?: boolean;
}

/** What stood for each word in capitals. */
export type Words = Readonly<Record<string, string>>;

export interface Rule {
  /** How it is written. rules.ts says what each word in capitals stands for. */
  readonly form: string;
  test(bench: Bench, words: Words): Promise<Breach | undefined> | Breach | undefined;
}

/** As many decimals as a time of that size needs. */
export const msText = (ms: number): string => `${Number(ms.toFixed(ms < 1 ? 4 : ms < 20 ? 1 : 0))}`;

export function shortList(items: readonly (string | number)[]): string {
  if (items.length === 0) return t("check.nothing");
  return listOf(items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED), "…"] : items);
}

export function placeText(name: string): string {
  if (isPin(name)) return t("check.pin", { name });
  return t(name.length > 1 ? "check.ports" : "check.port", { name: [...name].join(":") });
}

export function valueText(name: string, value: number): string {
  if (isPin(name)) return t(value ? "check.high" : "check.low");
  // In hexadecimal, each digit is one port.
  return name.length > 1 ? `${value} (${hex(value, name.length)})` : `${value}`;
}
