// Replaces macro parameters, LOCAL names and #DEFINEs by their tokens.
import { MAX_EXPANDED_TOKENS, MAX_LINE_TOKENS, MAX_MACRO_DEPTH } from "./limits.ts";
import { limitProblem } from "./problem.ts";
import type { Token } from "./tokens.ts";

/** By the key of the name that they replace. */
export type Replacements = Map<string, readonly Token[]>;

export class Substitution {
  readonly defines: Replacements = new Map();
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
