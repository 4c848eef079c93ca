import type { SourceFile, Span } from "../source.ts";
import type { FunctionNode, Scope, Statement, TypeAnnotation } from "../syntax/ast.ts";

/** One declared name. Every use of it, in any module, points to this same object. */
export interface Binding {
  readonly kind:
    | "const"
    | "let"
    | "param"
    | "function"
    | "class"
    | "enum"
    | "enum-member"
    | "namespace" // `import * as name`
    | "intrinsic"; // provided by the compiler and known by its name
  readonly name: string;
  /** The name where it is declared. Absent for an intrinsic. */
  readonly span?: Span;
  /** Absent for an intrinsic. */
  readonly module?: CheckedModule;
  /** The innermost function around the declaration; absent outside all functions. */
  readonly owner?: FunctionNode;
  /** The function that a "function" binding names. */
  readonly function?: FunctionNode;
  /** The annotation of a variable or parameter that is declared by a plain name. */
  readonly annotation?: TypeAnnotation;
  /** What a "namespace" holds. */
  readonly members?: ReadonlyMap<string, Binding>;
  /** Assigned anywhere but in its declaration. */
  isReassigned: boolean;
  /** Used in a function other than its owner. */
  isCaptured: boolean;
}

export interface CheckedModule extends Scope {
  readonly file: SourceFile;
  /** Without its imports and exports. */
  readonly body: readonly Statement[];
  /** The values that it exports, by exported name. */
  readonly exports: ReadonlyMap<string, Binding>;
}

export interface CheckedProgram {
  /** In the order in which they run: the library first, each after its imports, the entry last. */
  readonly modules: readonly CheckedModule[];
  readonly entry: CheckedModule;
  /** `stdlib/boot.ts`, if the library has it. It is among `modules`. */
  readonly boot?: CheckedModule;
  /** `stdlib/array-methods.ts`, likewise. */
  readonly arrayMethods?: CheckedModule;
  /** The library's modules whose exports the compiler calls: those two, and `random.ts` if linked. */
  readonly support: readonly CheckedModule[];
  /** The fields and methods of the library's objects that firmware may use. */
  readonly publicMembers: ReadonlySet<string>;
}
