// A lesson's check.txt: trials, each with inputs and rules. It is data, and no code of a course runs.
import { didYouMean } from "../../../lang/suggest.ts";
import { InputError } from "../../../runtime/inputs/input.ts";
import { CourseError } from "../lesson.ts";
import { Dice } from "./dice.ts";
import { matchRule, RULES } from "./rules.ts";
import { alternativesIn, drawScenario } from "./scenario.ts";

const CHECK_VERSION = 1;
const HEADER = `ny6 check ${CHECK_VERSION}`;
const MOST_REPEATS = 200;

export interface Trial {
  /** How often it is run, each time on other numbers. */
  runs: number;
  /** Lines of a scenario, with ranges and alternatives still to be drawn. */
  readonly inputs: string[];
  /** Files of the lesson's folder that stand in for given ones. */
  readonly swaps: { from: string; as: string }[];
  /** Each tests a sentence of the task, by its number. */
  readonly rules: { sentence: number; text: string }[];
}

interface LessonFacts {
  readonly sentences: number;
  readonly files: readonly string[];
}

export function parseCheck(path: string, text: string, lesson: LessonFacts): Trial[] {
  const lines = text
    .split("\n")
    .map((whole, at) => ({ number: at + 1, line: whole.replace(/(^|\s)#.*/, "").trim() }))
    .filter(({ line }) => line !== "");
  const [header, ...body] = lines;
  if (Number(/^ny6 check (\d+)$/.exec(header?.line ?? "")?.[1]) > CHECK_VERSION)
    throw new CourseError(`${path} is from a newer release of ny6.`, "Update ny6.");
  if (header?.line !== HEADER)
    throw new CourseError(`${path} is not a check.`, `Begin it with \`${HEADER}\`.`);

  const trials = new Map<number, Trial>();
  let trial: Trial | undefined;
  for (const { number, line } of body)
    atLine(path, number, () => {
      const start = /^trial(?: (\d+) times)?$/.exec(line);
      if (start)
        trials.set(number, (trial = { runs: repeats(start[1]), inputs: [], swaps: [], rules: [] }));
      else if (trial) addLine(trial, line.replace(/\s+/g, " "), lesson);
      else throw new InputError("This line is in no trial.", "Put `trial` above it.");
    });
  if (trials.size === 0) throw new CourseError(`${path} has no trial.`, "Add a line `trial`.");
  for (const [number, each] of trials) atLine(path, number, () => checkWhole(each));
  return [...trials.values()];
}

function addLine(trial: Trial, line: string, lesson: LessonFacts): void {
  const needFile = (name: string): void => {
    if (lesson.files.includes(name)) return;
    const help = didYouMean(name, lesson.files) ?? "Give its path from the lesson's folder.";
    throw new InputError(`The lesson has no file ${name}.`, help);
  };
  const [, sentence, rule] = /^task (\d+): ?(.*)$/.exec(line) ?? [];
  const [, from, as] = /^use (.+) as (.+)$/.exec(line) ?? [];
  if (rule !== undefined) {
    if (+sentence < 1 || +sentence > lesson.sentences)
      throw new InputError(
        `The task has no item ${sentence}.`,
        `Its list in lesson.md has ${lesson.sentences}.`,
      );
    const matched = matchRule(rule);
    if (!matched)
      throw new InputError(`\`${rule}\` is not a rule.`, `The rules are: ${RULES_IN_WORDS}.`);
    if (matched.words.FILE) needFile(matched.words.FILE);
    trial.rules.push({ sentence: +sentence, text: rule });
  } else if (from !== undefined) {
    needFile(from);
    trial.swaps.push({ from, as });
  } else {
    const [, times, input] = /^(?:(\d+) times )?(.*)$/.exec(line)!;
    const alternatives = alternativesIn(input);
    for (let run = 0; run < alternatives; run++) drawScenario([input], run, new Dice(run));
    trial.inputs.push(...Array<string>(repeats(times)).fill(input));
    trial.runs = Math.max(trial.runs, alternatives);
  }
}

const RULES_IN_WORDS = RULES.map(({ form }) => `\`${form}\``).join(", ");

function repeats(written: string = "1"): number {
  if (+written >= 1 && +written <= MOST_REPEATS) return +written;
  throw new InputError(`${written} times is out of range.`, `Give 1 to ${MOST_REPEATS}.`);
}

function checkWhole({ inputs, rules }: Trial): void {
  if (drawScenario(inputs, 0, new Dice(0)).end === undefined)
    throw new InputError("This trial has no end.", "Add a line such as `+500ms end`.");
  if (rules.length === 0)
    throw new InputError(
      "This trial has no rule.",
      "Add one, as in `task 1: same B0 within 20ms`.",
    );
}

function atLine(path: string, line: number, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new CourseError(`${path}:${line}: ${error.message}`, error.help);
  }
}
