import type { Diagnostics } from "../diagnostics.ts";
import type { Span } from "../source.ts";
import { didYouMean } from "../suggest.ts";
import { BUILT_IN_TYPES, optionList } from "./built-in-types.ts";
import { FOREIGN_TYPES, FOREIGN_VALUES, INTRINSIC_GLOBALS, REFUSED_GLOBALS } from "./globals.ts";
import type { ModuleGraph } from "./module-graph.ts";
import type { LexicalScope, Meaning, NamedType, Variable } from "./scope.ts";

/** A suggestion compares the name with every other, so a flood of unknown names goes without. */
const MAX_SUGGESTIONS = 100;

/** Finds what a name means at a place, and explains it when it means nothing. */
export class Names {
  private suggestions = 0;

  constructor(
    private readonly graph: ModuleGraph,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** `isInType` is for `typeof name` and `name.Type`, which run nothing. */
  value(name: string, span: Span, scope: LexicalScope, isInType = false): Variable | undefined {
    const home = scope.declaring(name, "values");
    const meaning = home ? home.meaningOf(name) : this.globalValue(name, scope);
    if (meaning?.value) {
      if (isInType || home?.values.has(name)) return meaning.value;
      home?.imports.get(name)?.useAsValue();
      if (!meaning.isTypeOnly) return meaning.value;
      const message = `\`${name}\` is imported with \`import type\`, so it has no value here.`;
      this.diagnostics.error("bad-import", span, message, "Remove `type` from the import.");
    } else if (!meaning || meaning.type) this.reportValue(name, span, scope);
    return undefined;
  }

  type(name: string, span: Span, scope: LexicalScope): NamedType | undefined {
    const home = scope.declaring(name, "types");
    const meaning = home ? home.meaningOf(name) : this.globalType(name, scope);
    if (!meaning || (meaning.value && !meaning.type)) this.reportType(name, span, scope);
    return meaning?.type;
  }

  /** Brings in the library's module for a name that the compiler will need. */
  link(name: string): void {
    this.graph.global(name);
  }

  private globalValue(name: string, scope: LexicalScope): Meaning | undefined {
    if (INTRINSIC_GLOBALS.has(name)) return this.graph.intrinsic(name);
    return scope.module.file.isLibrary ? undefined : this.graph.global(name);
  }

  private globalType(name: string, scope: LexicalScope): Meaning | undefined {
    const builtIn = BUILT_IN_TYPES.get(name);
    if (builtIn) return { type: builtIn };
    const { globalTypes, optionNames } = this.graph.library;
    if (globalTypes.includes(name)) return { type: () => optionList(name, optionNames[name]) };
    return scope.module.file.isLibrary ? undefined : this.graph.global(name);
  }

  private reportValue(name: string, span: Span, scope: LexicalScope): void {
    if (this.isExplained(name, span, scope)) return;
    if (scope.declaring(name, "types") || BUILT_IN_TYPES.has(name)) {
      const help = /^[ui]\d/.test(name) ? `To convert, write \`value as ${name}\`.` : undefined;
      return this.unknown(span, `\`${name}\` is a type, not a value.`, help);
    }
    const globals = scope.module.file.isLibrary ? [] : this.graph.globalNames();
    const help =
      widthHelp(name) ??
      memberHelp(name, scope) ??
      this.graph.importHelp(name, scope.module) ??
      FOREIGN_VALUES.get(name) ??
      this.suggest(name, () => [
        ...scope.visibleNames("values"),
        ...globals,
        ...INTRINSIC_GLOBALS,
        "true",
        "false",
      ]) ??
      "Declare it with `let` or `const`, or import it.";
    this.unknown(span, `Unknown name \`${name}\`.`, help);
  }

  private reportType(name: string, span: Span, scope: LexicalScope): void {
    if (this.isExplained(name, span, scope)) return;
    if (scope.declaring(name, "values") && !scope.imports.has(name))
      return this.unknown(span, `\`${name}\` is a value, not a type.`, `Write \`typeof ${name}\`.`);
    const help =
      widthHelp(name) ??
      FOREIGN_TYPES.get(name) ??
      integerHelp(name) ??
      this.graph.importHelp(name, scope.module) ??
      this.suggest(name, () => [
        ...scope.visibleNames("types"),
        ...BUILT_IN_TYPES.keys(),
        ...this.graph.library.globalTypes,
      ]) ??
      "Declare it with `type` or `interface`, or import it.";
    this.unknown(span, `Unknown type \`${name}\`.`, help);
  }

  /** Whether an earlier error accounts for the name, or it is refused here and now. */
  private isExplained(name: string, span: Span, scope: LexicalScope): boolean {
    if (this.graph.isAssumed(name, scope.module)) return true;
    const refusal = REFUSED_GLOBALS.get(name);
    if (!refusal) return false;
    const [reason, help] = refusal;
    this.diagnostics.error("unsupported", span, `\`${name}\` is not supported: ${reason}.`, help);
    return true;
  }

  private suggest(name: string, candidates: () => string[]): string | undefined {
    return this.suggestions++ < MAX_SUGGESTIONS ? didYouMean(name, candidates()) : undefined;
  }

  private unknown(span: Span, message: string, help?: string): void {
    this.diagnostics.error("unknown-name", span, message, help);
  }
}

function widthHelp(name: string): string | undefined {
  if (!/[\uff01-\uff5e]/.test(name)) return undefined;
  return `It has full-width letters or digits. Write \`${name.normalize("NFKC")}\`.`;
}

function memberHelp(name: string, { frame }: LexicalScope): string | undefined {
  let outer = frame;
  while (!outer.member && outer.parent) outer = outer.parent;
  const isMember = outer.member?.class.members.some((member) => {
    if (member.kind === "StaticBlock") return false;
    const params = member.kind === "Method" ? member.function.params : [];
    return (
      (member.key.kind === "String" && member.key.value === name) ||
      params.some(({ property, target }) => property && "name" in target && target.name === name)
    );
  });
  return isMember ? `Did you mean \`this.${name}\`?` : undefined;
}

/** For `uint8_t`, `u5`, `i64` and the like. */
function integerHelp(name: string): string | undefined {
  const parts = /^(u|i|s|uint|int)(\d+)(_t)?$/i.exec(name);
  if (!parts) return undefined;
  const bits = Math.min(32, Math.max(4, Math.ceil(Number(parts[2]) / 4) * 4));
  const nearest = `${/^u/i.test(name) ? "u" : "i"}${bits}`;
  return `Integer types have 4 to 32 bits, in steps of 4. Write \`${nearest}\`.`;
}
