// The blocks: which of their lines are assembled, and how often.
import { type Block, isClosed, type Section } from "./blocks.ts";
import type { Context, Exit, Expander, Place } from "./expand.ts";
import { warnOfMisspellings } from "./misspellings.ts";
import { isAssumedDirective } from "./names.ts";
import { syntaxProblem } from "./problem.ts";
import { splitAtCommas, type Token, unexpected } from "./tokens.ts";

export function runBlock(expander: Expander, block: Block, { context }: Place): Exit {
  const { sections } = block;
  for (const { directive } of sections)
    if (isAssumedDirective(directive)) expander.assumedWords.add(directive);
  expander.list(sections[0].line, context);
  const exit = new BlockRunner(expander, block, context).run();
  expander.list(sections[sections.length - 1].line, context);
  return exit;
}

class BlockRunner {
  private readonly opening: Section;

  constructor(
    private readonly expander: Expander,
    private readonly block: Block,
    private readonly context: Context,
  ) {
    this.opening = block.sections[0];
  }

  run(): Exit {
    const { opening, block } = this;
    // Its lines may include the file that makes this word a macro, so they are still read.
    if (isAssumedDirective(opening.directive) && !isClosed(block))
      return this.expander.run(opening.body, this.context);
    switch (opening.directive) {
      case "MACRO":
        return void this.expander.defineMacro(opening, this.context);
      case "CBLOCK":
        return this.runCblock();
      case "FOR":
        return this.runFor();
      case "WHILE":
        return this.loop(() => this.valueOf(opening) !== 0);
      case "REPEAT":
        return this.loop((turn) => turn === 0 || this.test(block.sections[1]) === false);
      case "SWITCH":
        return this.runSwitch();
      default:
        return this.runIf();
    }
  }

  private operandsOf({ operands }: Section): readonly Token[] {
    const { substitution } = this.expander;
    return substitution.withDefines(substitution.withArguments(operands, this.context.parameters));
  }

  private valueOf(section: Section): number {
    return this.expander.evaluate(this.operandsOf(section));
  }

  /** Undefined after an error, which is reported at the section's own line. */
  private test(section: Section, holds = () => this.holds(section)): boolean | undefined {
    return this.expander.reporter.attempt({ span: section.line, notes: this.context.notes }, holds);
  }

  private holds(section: Section): boolean {
    const { directive, operands } = section;
    if (directive === "ELSE" || directive === "ENDIF") return directive === "ELSE";
    if (directive !== "IFDEF" && directive !== "IFNDEF") return this.valueOf(section) !== 0;
    const { expander, context } = this;
    const [name, extra] = expander.substitution.withArguments(operands, context.parameters);
    if (name?.kind !== "name") throw unexpected(name, "a name");
    if (extra) throw unexpected(extra, "the end of the line");
    return expander.isDefined(name.key) === (directive === "IFDEF");
  }

  private runIf(): Exit {
    for (const section of this.block.sections) {
      const holds = this.test(section);
      if (holds === undefined) return undefined;
      if (holds) return this.runChosen([section], this.context);
    }
    return this.runChosen([], this.context);
  }

  private runSwitch(): Exit {
    const { sections } = this.block;
    const value = this.valueOf(this.opening);
    const matches = (section: Section): boolean | undefined =>
      section.directive === "CASE" &&
      this.test(section, () =>
        splitAtCommas(this.operandsOf(section)).some(
          (tokens) => this.expander.evaluate(tokens) === value,
        ),
      );
    const start =
      sections.find(matches) ?? sections.find(({ directive }) => directive === "DEFAULT");
    const chosen = start ? sections.slice(sections.indexOf(start)) : [];
    const exit = this.runChosen(chosen, { ...this.context, canBreak: true });
    return exit === "break" ? undefined : exit;
  }

  private runChosen(chosen: readonly Section[], context: Context): Exit {
    const { expander, block, opening } = this;
    if (chosen.length > 0 && chosen[0] !== opening) expander.list(chosen[0].line, context);
    const exit = expander.run(
      chosen.flatMap(({ body }) => body),
      context,
    );
    warnOfMisspellings(expander, block, context);
    return exit;
  }

  private runCblock(): Exit {
    const { expander, opening } = this;
    if (opening.operands.length > 0) expander.nextInCblock = this.valueOf(opening);
    return expander.run(opening.body, { ...this.context, isInCblock: true });
  }

  private runFor(): Exit {
    const { expander, opening } = this;
    const tokens = this.operandsOf(opening);
    const to = tokens.findIndex(({ key }) => key === "TO");
    if (to < 3) throw syntaxProblem("This `FOR` cannot be read.", "Write `FOR i=0 TO 7`.");
    const [first, last] = [tokens.slice(2, to), tokens.slice(to + 1)].map((bound) =>
      expander.evaluate(bound),
    );
    expander.assign(tokens.slice(0, to));
    // Refuses an endless loop at once; each turn then counts for itself.
    const turns = Math.max(0, last - first + 1);
    expander.countLines(turns);
    if (opening.body.length > 0) expander.countLines(-turns);
    const inner = { ...this.context, canBreak: true };
    for (let value = first; value <= last; value++) {
      expander.variables.set(tokens[0].key, value);
      const exit = expander.run(opening.body, inner);
      if (exit) return exit === "break" ? undefined : exit;
    }
    return undefined;
  }

  /** An error ends it, since the line that failed may be the one that counts its turns. */
  private loop(goesOn: (turn: number) => boolean): Exit {
    const { expander, opening } = this;
    if (opening.directive === "REPEAT" && opening.operands.length > 0)
      throw syntaxProblem(
        "`REPEAT` takes no count.",
        "End it with `UNTIL condition`, or write `FOR i=1 TO count`.",
      );
    const { errors } = expander.reporter;
    const inner = { ...this.context, canBreak: true };
    for (let turn = 0; goesOn(turn); turn++) {
      expander.countLines(1);
      const exit = expander.run(opening.body, inner);
      if (exit) return exit === "break" ? undefined : exit;
      if (expander.reporter.errors > errors) break;
    }
    return undefined;
  }
}
