// Where each name of an assembly program is defined and used. It is read from the tokens alone, so it
// covers both sides of an IF and macros that are never called, and a wrong line spoils only itself.
import { parseFileName } from "../../compiler/assembler/includes.ts";
import { KEYWORDS } from "../../compiler/assembler/names.ts";
import { labelTokenCount } from "../../compiler/assembler/parse-statement.ts";
import { Problem } from "../../compiler/assembler/problem.ts";
import { type Line, splitAtCommas, type Token, tokenise } from "../../compiler/assembler/tokens.ts";
import { append } from "../../compiler/lists-by-key.ts";
import type { SourceFile, Span } from "../../lang/source.ts";

export type NameKind = "label" | "constant" | "variable" | "define" | "macro" | "parameter";

/** One place where a name is written. */
export interface Mention {
  readonly token: Token;
  readonly line: Line;
  /** The macro whose text it is in. */
  readonly inside: MacroText | undefined;
  /** Absent for a use. */
  defines?: NameKind;
}

export interface MacroText {
  readonly name: Token;
  readonly parameters: readonly Token[];
  /** The keys of its parameters and LOCAL names, which mean nothing outside it. */
  readonly ownNames: Set<string>;
  /** The parameters that it makes a label or a constant of, so that a call defines its argument. */
  readonly defining: Map<string, NameKind>;
  readonly outer: MacroText | undefined;
  readonly span: { readonly file: SourceFile; readonly start: number; end: number };
}

export interface Include {
  readonly span: Span;
  readonly file: SourceFile;
}

/** The file that `from` includes as `written`. One path must always give the same object. */
export type OpenInclude = (written: string, from: SourceFile) => SourceFile | undefined;

/** Each line of a file, split into tokens. */
export function* linesOf(file: SourceFile): Generator<Line> {
  for (const { 0: text, index } of file.text.matchAll(/^.+$/gm))
    yield tokenise(file, index, index + text.length);
}

/** A line's tokens from its operation on, without labels and `#`. */
export function operationOf({ tokens }: Line): readonly Token[] {
  const at = labelTokenCount(tokens);
  return tokens.slice(tokens[at]?.key === "#" ? at + 1 : at);
}

export function includedName(line: Line): string | undefined {
  const [head, ...rest] = operationOf(line);
  try {
    return head?.key === "INCLUDE" ? parseFileName(rest) : undefined;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

export class AssemblyIndex {
  readonly mentions: Mention[] = [];
  readonly macros: MacroText[] = [];
  private isInCblock = false;
  readonly includes: Include[] = [];
  private readonly byKey = new Map<string, Mention[]>();
  private readonly files = new Set<SourceFile>();
  private readonly calls: { key: string; args: (Mention | undefined)[] }[] = [];

  constructor(
    entry: SourceFile,
    private readonly open: OpenInclude,
  ) {
    this.read(entry);
    this.defineArguments();
  }

  /** The cursor may be just past the name. */
  mentionAt(file: SourceFile, offset: number): Mention | undefined {
    return this.mentions.find(({ token }) => covers(token, file, offset));
  }

  macroAt(file: SourceFile, offset: number): MacroText | undefined {
    return this.macros.findLast(({ span }) => covers(span, file, offset));
  }

  /** All mentions of the same name, this one included. */
  namesakesOf(mention: Mention): Mention[] {
    const scope = scopeOf(mention);
    return this.byKey.get(mention.token.key)!.filter((other) => scopeOf(other) === scope);
  }

  definitionsOf(mention: Mention): Mention[] {
    return this.namesakesOf(mention).filter(({ defines }) => defines);
  }

  private read(file: SourceFile): void {
    this.files.add(file);
    let inside: MacroText | undefined;
    for (const line of linesOf(file)) {
      for (let macro = inside; macro; macro = macro.outer) macro.span.end = line.end;
      const { tokens } = line;
      const macroAt = tokens[1]?.key === ":" ? 2 : 1;
      if (tokens[macroAt]?.key === "MACRO" && tokens[0].kind === "name")
        inside = this.beginMacro(line, tokens.slice(macroAt + 1), inside);
      else if (operationOf(line)[0]?.key === "ENDM") {
        this.readLine(line, inside);
        inside = inside?.outer;
      } else this.readLine(line, inside);
    }
  }

  private beginMacro(line: Line, rest: readonly Token[], outer: MacroText | undefined): MacroText {
    const [name] = line.tokens;
    const parameters = rest.filter(({ kind }) => kind === "name");
    const ownNames = new Set(parameters.map(({ key }) => key));
    const span = { file: line.file, start: line.start, end: line.end };
    const macro = { name, parameters, ownNames, defining: new Map(), outer, span };
    this.macros.push(macro);
    this.add(name, line, outer, "macro");
    for (const token of parameters) this.add(token, line, macro, "parameter");
    return macro;
  }

  private readLine(line: Line, inside: MacroText | undefined): void {
    const operation = operationOf(line);
    const [head, ...rest] = operation;
    const kinds = new Map<Token | undefined, NameKind>();
    const labels = line.tokens.slice(0, labelTokenCount(line.tokens));
    for (const label of labels) kinds.set(label, head?.key === "EQU" ? "constant" : "label");
    if (rest[0]?.key === "EQU") kinds.set(head, "constant");
    if (head?.key === "DEFINE") kinds.set(rest[0], "define");
    if (head?.key === "VARIABLE" || head?.key === "FOR")
      for (const [name] of splitAtCommas(rest)) kinds.set(name, "variable");
    if (head?.key === "CONSTANT")
      for (const [name] of splitAtCommas(rest)) kinds.set(name, "constant");
    if (head?.key === "CBLOCK" || head?.key === "ENDC") this.isInCblock = head.key === "CBLOCK";
    else if (this.isInCblock && !KEYWORDS.has(head?.key))
      for (const [name] of splitAtCommas(line.tokens)) kinds.set(name, "constant");
    if (head?.key === "LOCAL") for (const { key } of rest) inside?.ownNames.add(key);

    const isText = ["INCLUDE", "INCLUDATA", "ERROR", "MESSG"].includes(head?.key);
    const added = new Map<Token, Mention | undefined>();
    for (const token of isText ? labels : line.tokens)
      added.set(token, this.add(token, line, inside, kinds.get(token)));
    if (added.get(head) && !kinds.has(head)) {
      const args = splitAtCommas(rest).map((arg) =>
        arg.length === 1 ? added.get(arg[0]) : undefined,
      );
      this.calls.push({ key: head.key, args });
    }

    const written = includedName(line);
    const file = written === undefined ? undefined : this.open(written, line.file);
    if (file) this.includes.push({ span: { ...line, start: rest[0].start }, file });
    if (file && !this.files.has(file)) this.read(file);
  }

  private add(
    token: Token,
    line: Line,
    inside: MacroText | undefined,
    defines?: NameKind,
  ): Mention | undefined {
    // Only a keyword that is defined, or is a macro's own name, is a name of the program's.
    const isKeyword = KEYWORDS.has(token.key) && !defines && !this.byKey.has(token.key);
    if (token.kind !== "name" || isKeyword) return undefined;
    const mention: Mention = { token, line, inside };
    this.mentions.push(mention);
    append(this.byKey, token.key, mention);
    if (defines === "parameter") mention.defines = defines;
    else if (defines) this.define(mention, defines);
    return mention;
  }

  /** Gives whether that is news. To define a parameter is to define what each call passes for it. */
  private define(mention: Mention, kind: NameKind): boolean {
    const { key } = mention.token;
    const macro = scopeOf(mention);
    if (macro?.parameters.some((parameter) => parameter.key === key))
      return !macro.defining.has(key) && Boolean(macro.defining.set(key, kind));
    return !mention.defines && Boolean((mention.defines = kind));
  }

  /** A macro may hand its parameter on to another, so this goes round until nothing changes. */
  private defineArguments(): void {
    const macros = new Map(this.macros.map((macro) => [macro.name.key, macro]));
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      for (const { key, args } of this.calls)
        args.forEach((argument, at) => {
          const macro = macros.get(key);
          const kind = macro?.defining.get(macro.parameters[at]?.key);
          if (argument && kind && this.define(argument, kind)) hasChanged = true;
        });
    }
  }
}

export const covers = (span: Span, file: SourceFile, offset: number): boolean =>
  span.file === file && span.start <= offset && offset <= span.end;

/** The macro whose own name this is, or undefined for a name of the whole program. */
export function scopeOf({ token, inside }: Mention): MacroText | undefined {
  let macro = inside;
  while (macro && !macro.ownNames.has(token.key)) macro = macro.outer;
  return macro;
}
