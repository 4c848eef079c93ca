// A breakpoint as it is typed in the terminal and in the playground: `12 if score > 3 hit 2`.
import type { Location } from "../../runtime/debug/source-map.ts";
import type { Breakpoint } from "../../runtime/debug/breakpoints.ts";
import type { Rule } from "../../runtime/debug/trigger.ts";
import { InputError, quote } from "../../runtime/inputs/input.ts";

export const RULE_FORMS = "if score > 3, hit 5, or log now {score}";

/** Reads `if CONDITION hit COUNT log MESSAGE`, or some of those in that order. Throws an InputError. */
export function parseRule(text: string): Rule {
  const form = /^(?: if (.+?))??(?: hit ([<>=%\s]*\d+))?(?: log (.+))?$/s;
  const match = form.exec(text.trim() ? ` ${text.trim().replace(/^if\(/, "if (")}` : "");
  if (!match)
    throw new InputError(`${quote(text.trim())} is not a rule.`, `Write it as in: ${RULE_FORMS}`);
  const [, condition, hits, log] = match;
  return { condition, hits, log };
}

export function formatRule({ condition, hits, log }: Rule = {}): string {
  return [condition && `if ${condition}`, hits && `hit ${hits}`, log && `log ${log}`]
    .filter(Boolean)
    .join(" ");
}

/** Reads `main.ny6.ts:12`, or `12` for a line of `usualFile`, and then a rule. Throws an InputError. */
export function parseBreakpoint(text: string, usualFile: Location["file"]): Breakpoint {
  const [, file = usualFile, line, rule] =
    /^(?:(.+?):)??(\d+)(?:\s+((?:if|hit|log)\b.*))?$/s.exec(text.trim()) ?? [];
  if (Number(line) >= 1)
    return { file, line: Number(line), rule: rule ? parseRule(rule) : undefined };
  const help = "Write it as in main.ny6.ts:12, or 12, or 12 if score > 3.";
  throw new InputError(`${quote(text)} is not a line.`, help);
}
