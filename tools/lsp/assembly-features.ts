// Navigation, outline, hover and completion in an assembly file.
import { dirname } from "node:path";
import { type DocumentSymbol, type Position, SymbolKind } from "vscode-languageserver";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { SourceFile, type Span } from "../../lang/source.ts";
import { readText } from "../../lang/text.ts";
import { assemblyHover, assemblySuggestions, type Suggestion } from "../assist/assembly-help.ts";
import {
  AssemblyIndex,
  covers,
  type MacroText,
  type Mention,
  type NameKind,
} from "../assist/assembly-index.ts";
import type { HoverHelp } from "../assist/file-help.ts";
import { EditorFiles, type OpenTexts } from "./editor-files.ts";
import { offsetOf, rangeOf } from "./positions.ts";
import type { Program } from "./program.ts";

const SYMBOL_KINDS: Readonly<Record<NameKind, SymbolKind>> = {
  label: SymbolKind.Function,
  constant: SymbolKind.Constant,
  variable: SymbolKind.Variable,
  define: SymbolKind.Constant,
  macro: SymbolKind.Module,
  parameter: SymbolKind.TypeParameter,
};

/** One file, seen as part of each program that includes it. The paths of its spans are `fileKey`s. */
export class AssemblyFile {
  private readonly file: SourceFile;
  private readonly indexes: AssemblyIndex[];
  private readonly values: ReadonlyMap<string, number>;

  constructor(path: string, programs: readonly Program[], open: OpenTexts) {
    const files = new EditorFiles(dirname(path), open);
    const read = new Map<string, SourceFile>();
    const fileAt = (key: string): SourceFile => {
      if (!read.has(key))
        read.set(key, readText(key, files, new Diagnostics()) ?? new SourceFile(key, ""));
      return read.get(key)!;
    };
    const include = (written: string, from: SourceFile): SourceFile | undefined => {
      const found = files.resolve(written, from.path);
      return found === undefined ? undefined : fileAt(files.keyOf(found));
    };
    const entries = programs.length > 0 ? programs.map(({ entry }) => entry) : [path];
    this.file = fileAt(path);
    this.indexes = entries.map((entry) => new AssemblyIndex(fileAt(entry), include));
    this.values = programs[0]?.symbols ?? new Map();
  }

  hover(at: Position): HoverHelp | undefined {
    return assemblyHover(this.indexes[0], this.file, offsetOf(this.file, at), this.values);
  }

  suggestions(at: Position): Suggestion[] {
    return assemblySuggestions(this.indexes[0], this.file, offsetOf(this.file, at), this.values);
  }

  definitions(at: Position): Span[] {
    const offset = offsetOf(this.file, at);
    const include = this.indexes[0].includes.find(({ span }) => covers(span, this.file, offset));
    return include
      ? [{ file: include.file, start: 0, end: 0 }]
      : this.namesakes(at, ({ defines }) => defines !== undefined);
  }

  references(at: Position, withDefinitions: boolean): Span[] {
    return this.namesakes(at, ({ defines }) => withDefinitions || !defines);
  }

  /** What is defined in a macro is listed under it. */
  outline(): DocumentSymbol[] {
    const [{ mentions, macros }] = this.indexes;
    const defined = mentions.filter(
      ({ token, defines }) => token.file === this.file && defines && defines !== "parameter",
    );
    const symbolsIn = (macro: MacroText | undefined): DocumentSymbol[] =>
      defined
        .filter(({ inside }) => inside === macro)
        .map(({ token, line, defines }) => {
          const own = defines === "macro" ? macros.find(({ name }) => name === token) : undefined;
          return {
            name: token.text,
            kind: SYMBOL_KINDS[defines!],
            detail: own?.parameters.map(({ text }) => text).join(", "),
            range: rangeOf(own?.span ?? line),
            selectionRange: rangeOf(token),
            children: own && symbolsIn(own),
          };
        });
    return symbolsIn(undefined);
  }

  private namesakes(at: Position, isWanted: (mention: Mention) => boolean): Span[] {
    const tokens = this.indexes.flatMap((index) => {
      const mention = index.mentionAt(this.file, offsetOf(this.file, at));
      return (mention ? index.namesakesOf(mention) : []).filter(isWanted).map(({ token }) => token);
    });
    return [
      ...new Map(tokens.map((token) => [`${token.start}:${token.file.path}`, token])).values(),
    ];
  }
}
