// What a learner has done, as it is stored.

export const PROGRESS_FILE = "ny6-progress.json";
const PROGRESS_VERSION = 1;

export interface Progress {
  /** Ids of lessons. Those that this release does not know are kept. */
  readonly passed: string[];
  /** How many hints of each lesson have been shown. */
  readonly hints: Record<string, number>;
}

export function emptyProgress(): Progress {
  return { passed: [], hints: {} };
}

export function formatProgress(progress: Progress): string {
  return `${JSON.stringify({ version: PROGRESS_VERSION, ...progress }, undefined, 2)}\n`;
}

/** The progress, or why it cannot be read. */
export function parseProgress(text: string): Progress | string {
  let data: { version?: unknown; passed?: unknown; hints?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch {
    return "is damaged";
  }
  const { version, passed, hints } = data ?? {};
  if (typeof version === "number" && version > PROGRESS_VERSION)
    return "is from a newer release of ny6";
  const isList = Array.isArray(passed) && passed.every((id) => typeof id === "string");
  const isCounts =
    typeof hints === "object" &&
    hints !== null &&
    Object.values(hints).every((count) => Number.isInteger(count) && count >= 0);
  return version === PROGRESS_VERSION && isList && isCounts
    ? { passed, hints: hints as Progress["hints"] }
    : "is damaged";
}
