import type { ClassNode, FunctionNode, Jump, Labelled } from "../syntax/ast.ts";
import type { Type } from "../types.ts";
import type { Binding, CheckedModule } from "./program.ts";

/** A binding, with what only the checker needs to know about it. */
export interface Variable {
  readonly binding: Binding;
  /** Absent for what belongs to no code: an intrinsic or a namespace. */
  readonly frame?: Frame;
  /** Whether the walk has passed its declaration. */
  isReady: boolean;
  isRead: boolean;
  /** The type that its declaration spells out, if it does. */
  declaredType?: () => Type | undefined;
  /** What a namespace's exports mean. */
  readonly lookUpMember?: (name: string) => Meaning | undefined;
}

/** Gives the type that a name stands for, from the type arguments written after it. */
export type NamedType = (args: readonly Type[]) => Type;

/** One name can be a value and a type at once. It is neither after an error that has been reported. */
export interface Meaning {
  readonly value?: Variable;
  readonly type?: NamedType;
  /** It came through `import type`. */
  readonly isTypeOnly?: boolean;
}

export interface ImportedName {
  resolve(): Meaning;
  /** Notes that the importer cannot run before the exporter. */
  useAsValue(): void;
}

/** Code that runs in one go: a function, a field initialiser, a static block or the top level. */
export interface Frame {
  readonly kind: "top" | "function" | "initialiser";
  readonly parent?: Frame;
  /** The innermost function, itself included. */
  readonly function?: FunctionNode;
  /** Set if this is a member of a class. */
  readonly member?: ClassContext;
  /** The loops, switches and labels around the place being checked, innermost last. */
  readonly targets: (NonNullable<Jump["target"]> | Labelled)[];
}

export interface ClassContext {
  readonly class: ClassNode;
  readonly isStatic: boolean;
  readonly isConstructor: boolean;
}

export class LexicalScope {
  readonly values = new Map<string, Variable>();
  readonly types = new Map<string, NamedType>();
  readonly imports = new Map<string, ImportedName>();

  constructor(
    readonly module: CheckedModule,
    readonly frame: Frame,
    readonly parent?: LexicalScope,
  ) {}

  child(frame: Frame = this.frame): LexicalScope {
    return new LexicalScope(this.module, frame, this);
  }

  /** What the name means in this very scope. */
  meaningOf(name: string): Meaning | undefined {
    const [value, type] = [this.values.get(name), this.types.get(name)];
    return value || type ? { value, type } : this.imports.get(name)?.resolve();
  }

  /** The innermost scope that declares or imports the name. */
  declaring(name: string, space: "values" | "types"): LexicalScope | undefined {
    if (this[space].has(name) || this.imports.has(name)) return this;
    return this.parent?.declaring(name, space);
  }

  visibleNames(space: "values" | "types"): string[] {
    const outer = this.parent?.visibleNames(space) ?? [];
    return [...this[space].keys(), ...this.imports.keys(), ...outer];
  }
}

/** The frame whose `this` is meant: arrow functions have none of their own. */
export function thisFrame(frame: Frame): Frame {
  return frame.kind === "function" && frame.function?.isArrow ? thisFrame(frame.parent!) : frame;
}
