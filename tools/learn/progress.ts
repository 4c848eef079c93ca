// What a learner has done, as it is stored.

export const PROGRESS_FILE = "ny6-progress.json";
const PROGRESS_VERSION = 1;

/** Lessons are named by their keys. Those that this release does not know are kept. */
export interface Progress {
  readonly passed: string[];
  /** How many hints of each lesson have been shown. */
  readonly hints: Record<string, number>;
  /** The lessons whose model answer was asked for before they were passed. */
  readonly answers: string[];
}

export function emptyProgress(): Progress {
  return { passed: [], hints: {}, answers: [] };
}

export const hintsShown = ({ hints }: Progress, key: string): number =>
  Object.hasOwn(hints, key) ? hints[key] : 0;

export function notePass({ passed }: Progress, key: string): void {
  if (!passed.includes(key)) passed.push(key);
}

export function noteAnswer({ passed, answers }: Progress, key: string): void {
  if (!passed.includes(key) && !answers.includes(key)) answers.push(key);
}

/** Adds what `other` has, and takes nothing away. */
export function mergeProgress(progress: Progress, other: Progress): void {
  for (const key of other.answers) noteAnswer(progress, key);
  for (const key of other.passed) notePass(progress, key);
  for (const [key, count] of Object.entries(other.hints))
    progress.hints[key] = Math.max(count, hintsShown(progress, key));
}

export function formatProgress({ passed, hints, answers }: Progress): string {
  const data = { version: PROGRESS_VERSION, passed, hints, ...(answers.length > 0 && { answers }) };
  return `${JSON.stringify(data, undefined, 2)}\n`;
}

const isKeys = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((key) => typeof key === "string");

/** The progress, or why it cannot be read. */
export function parseProgress(text: string): Progress | string {
  let data: Record<string, unknown> | null;
  try {
    data = JSON.parse(text);
  } catch {
    return "is damaged";
  }
  const { version, passed, hints, answers = [] } = data ?? {};
  if (typeof version === "number" && version > PROGRESS_VERSION)
    return "is from a newer release of ny6";
  const isCounts =
    typeof hints === "object" &&
    hints !== null &&
    Object.values(hints).every((count) => Number.isInteger(count) && count >= 0);
  return version === PROGRESS_VERSION && isKeys(passed) && isKeys(answers) && isCounts
    ? { passed, hints: hints as Progress["hints"], answers }
    : "is damaged";
}
