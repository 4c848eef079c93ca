import type { Grammar, MatchResult, Node, Semantics } from "ohm-js";
import makeGrammar from "../generated/grammar.ts";

let loaded: { grammar: Grammar; semantics: Semantics } | undefined;

/** On first use, so that commands that parse nothing do not pay for it. */
function load(): { grammar: Grammar; semantics: Semantics } {
  if (!loaded) {
    const grammar = makeGrammar();
    loaded = { grammar, semantics: grammar.createSemantics() };
  }
  return loaded;
}

export function match(text: string, rule: string): MatchResult {
  return load().grammar.match(text, rule);
}

/** The root of a successful match. */
export function rootOf(result: MatchResult): Node {
  return load().semantics(result) as Node;
}
