// One quick pass before the grammar. It blanks comments, names and mends stray characters, checks
// the nesting that would overflow the parser's stack, and finds where the text can be cut.
import { type Diagnostics, type Fix, replacement } from "../diagnostics.ts";
import type { SourceFile, Span } from "../source.ts";
import { Cuts, LONG_GROUP_LENGTH, type LongGroup } from "./cuts.ts";
import { describeStray } from "./stray-characters.ts";

const MAX_NESTING = 100;
const MAX_SLIPS = 100;

export interface Scanned {
  /** As long as the file's text, with everything at the same offset. */
  readonly text: string;
  readonly cuts: Cuts;
  /** By the offset of the closing bracket. */
  readonly longGroups: ReadonlyMap<number, LongGroup>;
  /** Offsets of errors that were reported but not mended. */
  readonly damage: readonly number[];
}

/** Returns undefined if the file is too broken to parse; the cause has been reported. */
export function scan(file: SourceFile, diagnostics: Diagnostics): Scanned | undefined {
  return new Scanner(file, diagnostics).run();
}

const WORD = /[\p{ID_Start}$_\d][\p{ID_Continue}$\u200c\u200d]*/uy;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/[\\\n])+\//y;
const BLANK = /[\t\v\f\p{Zs}\u200b\u2028\u2029]/u;
const OPENER_OF: Readonly<Record<string, string>> = { ")": "(", "]": "[" };

const words = (list: string): ReadonlySet<string> => new Set(list.split(" "));
const HEADED = words("if for while with");
/** After these, the statement or expression is not over. */
const UNFINISHING = words(
  "abstract as async await case class const declare default delete do else enum export extends " +
    "from function implements import in instanceof interface is keyof let new of readonly " +
    "return satisfies throw type typeof var void yield",
);
/** These can go on with a statement that looks complete. */
const CONTINUING = words(
  "as catch else extends finally from implements in instanceof satisfies while",
);

interface Opener {
  /** "(", "[", "{" or "${". */
  readonly text: string;
  readonly at: number;
  /** The parenthesis after `if`, `for` or `while`. */
  readonly isHeader: boolean;
  /** The bracket of `a[i]`. */
  readonly isIndex: boolean;
  readonly cuts: Cuts;
}

class Scanner {
  private readonly text: string;
  private readonly output: string[] = [];
  private readonly open: Opener[] = [];
  private readonly cuts = new Cuts(0);
  private readonly longGroups = new Map<number, LongGroup>();
  private readonly damage: number[] = [];
  private at = 0;
  private copied = 0;
  private previous = "";
  private isAfterValue = false;
  private isLineStart = true;
  private slips = 0;
  private hasGivenUp = false;
  /** The first `{` whose `}` is indented less than it: the likely place of a missing one. */
  private suspect: Opener | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly diagnostics: Diagnostics,
  ) {
    this.text = file.text;
  }

  run(): Scanned | undefined {
    if (this.text.startsWith("#!")) this.blankUpTo(this.lineEnd());
    while (this.at < this.text.length && !this.hasGivenUp) this.step();
    if (!this.hasGivenUp) this.checkClosed();
    if (this.hasGivenUp) return undefined;
    const text = this.output.join("") + this.text.slice(this.copied);
    return { text, cuts: this.cuts, longGroups: this.longGroups, damage: this.damage };
  }

  private step(): void {
    const { text, at } = this;
    const character = text[at];
    if (character === " " || character === "\n") {
      this.isLineStart ||= character === "\n";
      this.at++;
    } else if (text.startsWith("//", at)) this.blankUpTo(this.lineEnd());
    else if (text.startsWith("/*", at)) this.blockComment();
    else if (this.matches(WORD)) this.word(text.slice(at, WORD.lastIndex));
    else if (character > " " && character <= "~") this.punctuation(character);
    else if (BLANK.test(character)) this.blankUpTo(at + 1);
    else this.stray(String.fromCodePoint(text.codePointAt(at)!));
  }

  private word(word: string): void {
    const isAfterStatement = this.previous === ";" || (this.isLineStart && this.isAfterValue);
    if (isAfterStatement && !CONTINUING.has(word))
      this.innermostCuts().offer(word === "case" ? "cases" : "statements", this.at);
    this.pass(word, this.at + word.length, this.previous === "." || !UNFINISHING.has(word));
  }

  private punctuation(character: string): void {
    const { text, at } = this;
    this.noteComma(character);
    if (character === ";") this.dropUnclosed();
    if (character === '"' || character === "'") this.string(character);
    else if (character === "`") this.templateText();
    else if ("([{".includes(character)) this.opening(character, at);
    else if (character === "}") this.closingBrace();
    else if (character in OPENER_OF) {
      const opener = this.open.at(-1)?.text === OPENER_OF[character] ? this.open.pop() : undefined;
      if (opener?.text === "[" && !opener.isIndex && opener.cuts.commas.length > 0)
        this.noteGroup(opener);
      this.pass(character, at + 1, !opener?.isHeader);
    } else if (character === "/" && this.allowsRegex() && this.matches(REGEX))
      this.pass("/", REGEX.lastIndex, true);
    else if ((character === "+" || character === "-") && text[at + 1] === character)
      this.pass(character, at + 2, this.isAfterValue && !this.isLineStart);
    else this.pass(character, at + 1, character === "!" && this.isAfterValue && !this.isLineStart);
  }

  private noteComma(character: string): void {
    const cuts = this.innermostCuts();
    if (character === "<") cuts.openAngles++;
    else if (character === ">" && this.previous !== "=" && cuts.openAngles > 0) cuts.openAngles--;
    else if (character === "," && cuts.openAngles === 0) cuts.offer("commas", this.at + 1);
  }

  /** A `;` cannot stand in `(` or `[`, except after `for`. The grammar reports the missing closer. */
  private dropUnclosed(): void {
    const kept = this.open.findLastIndex(({ text, isHeader }) => isHeader || text.endsWith("{"));
    this.open.length = kept + 1;
  }

  private noteGroup({ at, cuts }: Opener): void {
    if (this.at - at >= LONG_GROUP_LENGTH) this.longGroups.set(this.at, { cuts, end: this.at });
  }

  private innermostCuts(): Cuts {
    return this.open.at(-1)?.cuts ?? this.cuts;
  }

  /** Contextual keywords are also names (`from / 2`), so only reserved ones count here. */
  private allowsRegex(): boolean {
    if (this.isAfterValue) return false;
    return /^(\W+|await|case|delete|do|else|in|return|throw|typeof|yield|)$/.test(this.previous);
  }

  private pass(token: string, end: number, isValue: boolean): void {
    this.previous = token;
    this.at = end;
    this.isAfterValue = isValue;
    this.isLineStart = false;
  }

  private opening(text: string, at: number): void {
    const [isHeader, isIndex] = [HEADED.has(this.previous), this.isAfterValue];
    this.open.push({ text, at, isHeader, isIndex, cuts: new Cuts(at + 1) });
    this.pass(text, at + text.length, false);
    if (this.open.length <= MAX_NESTING) return;
    const message = `Brackets are nested more than ${MAX_NESTING} deep.`;
    const help = "Move the inner parts into constants or functions.";
    this.diagnostics.error("too-complex", this.span(at, at + 1), message, help);
    this.hasGivenUp = true;
  }

  /** An unclosed `(` or `[` is left to the grammar, which can tell where it should have ended. */
  private closingBrace(): void {
    const index = this.open.findLastIndex(({ text }) => text.endsWith("{"));
    if (index < 0) {
      this.report(this.at, 1, "This `}` closes nothing.", "Remove it, or add the missing `{`.");
      this.damage.push(this.at);
      return this.blankUpTo(this.at + 1);
    }
    const [opener] = this.open.splice(index);
    if (opener.text === "${") return this.templateText();
    if (this.isLineStart && this.indentAt(this.at) < this.indentAt(opener.at))
      this.suspect ??= opener;
    this.noteGroup(opener);
    this.pass("}", this.at + 1, true);
  }

  private checkClosed(): void {
    const unclosed = this.open.findLast(({ text }) => text.endsWith("{"));
    if (!unclosed) return;
    const { at, text } = this.suspect && this.suspect.at > unclosed.at ? this.suspect : unclosed;
    this.report(at, text.length, `This \`${text}\` is never closed.`, "Add the missing `}`.");
    this.hasGivenUp = true;
  }

  private string(quote: string): void {
    const { text, at } = this;
    let end = at + 1;
    while (end < text.length && text[end] !== quote && text[end] !== "\n")
      end += text[end] === "\\" ? 2 : 1;
    if (text[end] === quote) return this.pass(quote, end + 1, true);
    const curly = text.slice(at, end).search(/[“”‘’]/);
    if (curly >= 0) this.reportStray(at + curly, text[at + curly]);
    else this.report(at, end - at, "This string is never closed.", `End it with ${quote}.`);
    this.abandonUpTo(Math.min(end, text.length));
  }

  /** From a backtick, or from the `}` that ends a substitution, to the next of either. */
  private templateText(): void {
    const { text, at } = this;
    for (let end = at + 1; end < text.length; end += text[end] === "\\" ? 2 : 1) {
      if (text[end] === "`") return this.pass("`", end + 1, true);
      if (text.startsWith("${", end)) return this.opening("${", end);
    }
    this.report(at, 1, "This template string is never closed.", "End it with a backtick.");
    this.hasGivenUp = true;
  }

  private blockComment(): void {
    const end = this.text.indexOf("*/", this.at + 2);
    if (end >= 0) return this.blankUpTo(end + 2);
    this.report(this.at, 2, "This comment is never closed.", "End it with `*/`.");
    this.hasGivenUp = true;
  }

  private stray(character: string): void {
    const { text, at } = this;
    const plain = this.reportStray(at, character);
    if (plain === '"' || plain === "'") {
      const closers = plain === '"' ? /["“”„＂」]/ : /['‘’＇]/;
      const length = text.slice(at + 1, this.lineEnd()).search(closers);
      if (length < 0) return this.abandonUpTo(this.lineEnd());
      this.replace(plain + text.slice(at + 1, at + 1 + length) + plain);
      this.pass(plain, at + length + 2, true);
    } else if (plain?.length === 1 && character.length === 1) {
      this.replace(plain);
      this.punctuation(plain);
    } else this.abandonUpTo(at + character.length);
  }

  private reportStray(at: number, character: string): string | undefined {
    const { message, help, plain } = describeStray(character);
    const span = this.span(at, at + character.length);
    this.report(at, character.length, message, help, plain ? [replacement(span, plain)] : []);
    return plain;
  }

  /** Leaves a backslash, so that the statement fails to parse and is skipped without a word. */
  private abandonUpTo(end: number): void {
    this.damage.push(this.at);
    this.replace("\\".padEnd(end - this.at));
    this.pass("\\", end, true);
  }

  private blankUpTo(end: number): void {
    this.replace(this.text.slice(this.at, end).replace(/[^\n]/g, " "));
    this.at = end;
  }

  private replace(text: string): void {
    this.output.push(this.text.slice(this.copied, this.at), text);
    this.copied = this.at + text.length;
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private lineEnd(): number {
    const end = this.text.indexOf("\n", this.at);
    return end < 0 ? this.text.length : end;
  }

  private indentAt(at: number): number {
    return this.file.lineText(this.file.position(at).line).search(/\S/);
  }

  private report(at: number, length: number, message: string, help: string, fixes?: Fix[]): void {
    const span = this.span(at, at + length);
    this.diagnostics.add({ severity: "error", code: "syntax", span, message, help, fixes });
    if (++this.slips >= MAX_SLIPS) this.hasGivenUp = true;
  }

  private span(start: number, end: number): Span {
    return { file: this.file, start, end };
  }
}
