import { codePointName } from "../plain-text.ts";

export interface Stray {
  readonly message: string;
  readonly help: string;
  /** The ASCII that was probably meant. */
  readonly plain?: string;
}

const pairs = (list: string): ReadonlyMap<string, string> =>
  new Map(list.split(" ").map((pair) => [pair[0], pair.slice(1)]));

const CURLY_QUOTES = pairs(`“" ”" „" ‘' ’' ´'`);
/** What a Chinese input method types for these keys, beside the forms that NFKC knows. */
const CHINESE_PUNCTUATION = pairs(`。. 、, 【[ 】] 《< 》> 「" 」"`);
const TYPOGRAPHIC = pairs("–- —- −- ‐- ‑- ×* ÷/ ≤<= ≥>= ≠!= …... →=> ⇒=> \u037e;");

/** Names a character that cannot stand in code. */
export function describeStray(character: string): Stray {
  const quote = CURLY_QUOTES.get(character);
  if (quote) {
    const help = `Use the straight quote ${quote} at both ends. Word processors and input methods put in curly ones.`;
    return { message: `${character} is a curly quote.`, help, plain: quote };
  }
  const isFullWidth = character >= "\uff01" && character <= "\uff5e";
  const narrow = isFullWidth ? character.normalize("NFKC") : CHINESE_PUNCTUATION.get(character);
  if (narrow) {
    const help = `Write \`${narrow}\`. Switch the input method to English or half-width for code.`;
    return { message: `\`${character}\` is a full-width character.`, help, plain: narrow };
  }
  if (character === "\ufffd") {
    const message = "The bytes here are not a character in this file's encoding.";
    return { message, help: "Retype it, and save the file as UTF-8." };
  }
  const plain = TYPOGRAPHIC.get(character);
  const shown = /\p{C}/u.test(character) ? "An invisible character" : `\`${character}\``;
  const message = `${shown} (${codePointName(character)}) cannot be used in code.`;
  const help = plain ? `Write \`${plain}\`.` : "Remove it, or put it in a string or a comment.";
  return { message, help, plain };
}
