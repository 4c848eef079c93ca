// Replaces macro parameters, LOCAL names and #DEFINEs by their tokens, and applies RADIX.
import { MAX_EXPANDED_TOKENS, MAX_LINE_TOKENS, MAX_MACRO_DEPTH } from "./limits.ts";
import { limitProblem, syntaxProblem } from "./problem.ts";
import type { Token } from "./tokens.ts";

/** By the key of the name that they replace. */
export type Replacements = Map<string, readonly Token[]>;

export type Radix = 8 | 10 | 16;

export class Substitution {
  readonly defines: Replacements = new Map();
  /** The base of numbers that state none. */
  radix: Radix = 10;
  private tokensSeen = 0;

  withArguments(tokens: readonly Token[], parameters: Replacements | undefined): readonly Token[] {
    if (!parameters) return this.checked(tokens);
    const result: Token[] = [];
    for (const token of tokens) {
      result.push(...(parameters.get(token.key) ?? [token]));
      if (result.length > MAX_LINE_TOKENS) break;
    }
    return this.checked(result);
  }

  withDefines(tokens: readonly Token[]): readonly Token[] {
    const { radix } = this;
    const expanded = this.expandDefines(tokens);
    return radix === 10 ? expanded : expanded.map((token) => withBase(token, radix));
  }

  private expandDefines(tokens: readonly Token[]): readonly Token[] {
    if (!tokens.some((token) => this.defines.has(token.key))) return tokens;
    const result: Token[] = [];
    const expanding: string[] = [];
    const expand = (token: Token): void => {
      const replacement = expanding.includes(token.key) ? undefined : this.defines.get(token.key);
      this.count(1);
      if (!replacement) {
        if (result.push(token) > MAX_LINE_TOKENS) this.checked(result);
        return;
      }
      if (expanding.push(token.key) > MAX_MACRO_DEPTH)
        throw limitProblem(`\`#DEFINE\`s are nested over ${MAX_MACRO_DEPTH} deep.`);
      replacement.forEach(expand);
      expanding.pop();
    };
    tokens.forEach(expand);
    return result;
  }

  private checked(tokens: readonly Token[]): readonly Token[] {
    if (tokens.length > MAX_LINE_TOKENS)
      throw limitProblem(
        `This line expands to over ${MAX_LINE_TOKENS} names, numbers and signs.`,
        "Split it.",
      );
    this.count(tokens.length);
    return tokens;
  }

  private count(tokens: number): void {
    if ((this.tokensSeen += tokens) > MAX_EXPANDED_TOKENS)
      throw limitProblem(
        `The program expands to over ${MAX_EXPANDED_TOKENS} names, numbers and signs.`,
      );
  }
}

/** A bare number, written with its base. */
function withBase(token: Token, radix: 8 | 16): Token {
  const { kind, text } = token;
  if (kind !== "number" || !(radix === 16 ? /^[\da-f]+$/i : /^\d+$/).test(text)) return token;
  if (radix === 8 && /[89]/.test(text))
    throw syntaxProblem(`\`${text}\` is not an octal number.`, `Write \`D'${text}'\`.`, token);
  if (/^([01]+b|0b[01]+|\d+d)$/i.test(text))
    throw syntaxProblem(
      `After \`RADIX HEX\`, the letter in \`${text}\` could be a digit or give the base.`,
      `Write \`0x${text}\` for hexadecimal, or use the forms \`b'1011'\` and \`D'12'\`.`,
      token,
    );
  const written = radix === 16 ? `0x${text}` : `o'${text}'`;
  return { ...token, text: written, key: written };
}
