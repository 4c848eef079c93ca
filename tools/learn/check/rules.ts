// Every rule that a check can state. Most compare the learner's program with the lesson's solution.
import { MNEMONICS } from "../../../chip/instructions.ts";
import { PARTS } from "../../../chip/parts.ts";
import { CHIP_RULES } from "./chip-rules.ts";
import { PIN_RULES } from "./pin-rules.ts";
import type { Rule, Words } from "./rule.ts";
import { SOUND_RULES } from "./sound-rules.ts";

export const RULES: readonly Rule[] = [...PIN_RULES, ...SOUND_RULES, ...CHIP_RULES];

const PIN = "[A-F][0-3]";
const NUMBER = String.raw`(?:0x[\da-fA-F]+|\d+)`;
const RAM_ADDRESS = "0x(?:0[89a-fA-F]|[1-3][0-9a-fA-F])";

/** What each word in capitals in a rule's form stands for. */
const WORDS: Readonly<Record<string, string>> = {
  PIN,
  OTHER: PIN,
  PINS: `${PIN}|[A-F]{1,6}`,
  TIME: String.raw`\d{1,6}(?:\.\d+)?(?:us|ms|s)`,
  NUMBER,
  NUMBERS: `${NUMBER}(?: ${NUMBER})*`,
  FIRST: RAM_ADDRESS,
  LAST: RAM_ADDRESS,
  PAGE: "[0-5]",
  INSTRUCTION: MNEMONICS.join("|"),
  PART: PARTS.map(({ name }) => name).join("|"),
  FILE: ".+",
};

const PATTERNS = RULES.map(({ form }) => {
  const group = (word: string): string => (word in WORDS ? `(?<${word}>${WORDS[word]})` : word);
  return new RegExp(`^${form.replace(/\b[A-Z]+\b/g, group)}$`);
});

export function matchRule(text: string): { rule: Rule; words: Words } | undefined {
  const at = PATTERNS.findIndex((pattern) => pattern.test(text));
  return at < 0 ? undefined : { rule: RULES[at], words: PATTERNS[at].exec(text)!.groups ?? {} };
}
