import type { Binding } from "../check/program.ts";
import type { Type, TypeParameter } from "../types.ts";
import type { Block, Expression, Identifier, Node, Pattern } from "./ast.ts";
import type { PropertyKey, Statement, StringLiteral } from "./ast.ts";
import type { TypeAnnotation, TypeSyntax } from "./type-syntax.ts";

/** `export` leaves no node here, and `export default 5` is a `const` named "default". */
export type Declaration =
  VariableDeclaration | FunctionDeclaration | ClassDeclaration | EnumDeclaration | TypeDeclaration;

export interface Declarator extends Node<"Declarator"> {
  readonly target: Pattern;
  readonly annotation?: TypeAnnotation;
  readonly init?: Expression;
}
export interface VariableDeclaration extends Node<"VariableDeclaration"> {
  readonly declares: "const" | "let";
  readonly declarators: readonly Declarator[];
}

export interface Parameter extends Node<"Parameter"> {
  readonly target: Pattern;
  readonly annotation?: TypeAnnotation;
  readonly fallback?: Expression;
  readonly optional: boolean;
  readonly rest: boolean;
  /** `constructor(private x: u8)` also declares and sets a field. */
  readonly property?: "mutable" | "readonly";
}
/** Every kind of function: declared, expression, arrow, method, accessor or constructor. */
export interface FunctionNode extends Node<"Function"> {
  /** The name of a declaration or of a named function expression. */
  readonly id?: Identifier;
  readonly isArrow: boolean;
  readonly isAsync: boolean;
  readonly typeParameters: readonly TypeParameter[];
  readonly params: readonly Parameter[];
  /** As written: `Promise<T>` for an async function. */
  readonly result?: TypeAnnotation;
  /** An expression only for an arrow function. */
  readonly body: Block | Expression;
  /** It, or an arrow function inside it, mentions `this` or `super`. */
  usesThis: boolean;
  /** An arrow function inside it mentions its `this`. */
  sharesThis?: boolean;
  /** The variables from outside it that it, or a function inside it, mentions. */
  captures?: Set<Binding>;
}
export interface FunctionDeclaration extends Node<"FunctionDeclaration"> {
  readonly id: Identifier;
  readonly function: FunctionNode;
}

export interface Field extends Node<"Field"> {
  readonly key: PropertyKey;
  readonly isStatic: boolean;
  readonly isReadonly: boolean;
  /** Its name is followed by `?` or `!`, so the constructor need not set it. */
  readonly isOptional: boolean;
  readonly annotation?: TypeAnnotation;
  readonly init?: Expression;
}
export interface Method extends Node<"Method"> {
  readonly role: "constructor" | "method" | "get" | "set";
  readonly key: PropertyKey;
  readonly isStatic: boolean;
  readonly function: FunctionNode;
}
export interface StaticBlock extends Node<"StaticBlock"> {
  readonly body: Block;
}
/** Abstract members, overload signatures and `declare` fields are dropped. */
export type ClassMember = Field | Method | StaticBlock;
export interface ClassNode extends Node<"Class"> {
  readonly id?: Identifier;
  readonly isAbstract: boolean;
  readonly typeParameters: readonly TypeParameter[];
  readonly superclass?: Expression;
  readonly superTypeArguments: readonly TypeAnnotation[];
  readonly implemented: readonly TypeAnnotation[];
  readonly members: readonly ClassMember[];
  /** The type of its instances. */
  type?: Type;
  /** The variables from outside it that its members mention. */
  captures?: Set<Binding>;
}
export interface ClassDeclaration extends Node<"ClassDeclaration"> {
  readonly id: Identifier;
  readonly class: ClassNode;
}

export interface EnumMember extends Node<"EnumMember"> {
  /** Its binding is what a later member's initialiser refers to by the bare name. */
  readonly id: Identifier;
  readonly init?: Expression;
}
export interface EnumDeclaration extends Node<"EnumDeclaration"> {
  readonly id: Identifier;
  readonly members: readonly EnumMember[];
}

/** A `type` or an `interface`. It does nothing when run. */
export interface TypeDeclaration extends Node<"TypeDeclaration"> {
  readonly id: Identifier;
  readonly isInterface: boolean;
  readonly typeParameters: readonly TypeParameter[];
  readonly definition: TypeSyntax;
}

// ---- Modules

export interface Import {
  /** The exporter's name for it: "default", or "*" for the whole module. */
  readonly imported: Identifier;
  readonly local: Identifier;
}
export interface Export {
  /** The name in this module or in the one that it comes from; "*" for the whole module. */
  readonly local: Identifier;
  readonly exported: string;
}
/** One `import ... from` or `export ... from`. */
export interface ModuleRequest {
  readonly specifier: StringLiteral;
  /** Only types are taken, so the module need not run first. */
  readonly isTypeOnly: boolean;
  readonly imports: readonly Import[];
  readonly reexports: readonly Export[];
  /** `export * from`. */
  readonly reexportsAll: boolean;
}
export interface ModuleSyntax {
  readonly requests: readonly ModuleRequest[];
  readonly exports: readonly Export[];
  readonly body: readonly Statement[];
  /** Names from statements that were refused or could not be read: using them is no new error. */
  readonly assumedNames: readonly string[];
}
