import type { DebugInfo } from "../../chip/debug-info.ts";
import type { Location } from "../../runtime/debug/source-map.ts";

export const NEVER_SLEEPS = "never-sleeps";
/** What `left-on` calls the sound output. */
export const SPEAKER = "speaker";

/** Something wrong that a play has shown. */
export interface Symptom extends Partial<Location> {
  /** Two symptoms with the same key are one finding. */
  readonly key: string;
  readonly code: string;
  readonly message: string;
  readonly cycle: number;
  readonly isWarning?: boolean;
  /** It shows only once the toy has been left alone. */
  readonly isAtRest?: boolean;
  /** The part that was left on. */
  readonly part?: string;
}

/** The first line of the user's that gives a part's name a value. Debug information has no better. */
export function declarationOf(name: string, { files }: DebugInfo): Location | undefined {
  const root = /^[\p{ID_Continue}]+/u.exec(name)?.[0];
  if (!root) return undefined;
  const declares = new RegExp(String.raw`\b(const|let)\s+${root}\s*[=:]`, "u");
  for (const { path, text, isLibrary } of files) {
    const index = isLibrary ? -1 : text.split("\n").findIndex((line) => declares.test(line));
    if (index >= 0) return { file: path, line: index + 1 };
  }
  return undefined;
}
