// The syntax tree. It holds only the supported subset: the rest is reported and becomes `Invalid`.
// Parentheses, `!` and `satisfies` leave no node. Fields that are not readonly are the checker's.
import type { Binding } from "../check/program.ts";
import type { Span } from "../source.ts";
import type { Declaration, FunctionNode, ClassNode, VariableDeclaration } from "./declarations.ts";
import type { TypeAnnotation } from "./type-syntax.ts";

export type * from "./declarations.ts";
export type * from "./type-syntax.ts";

export interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** Stands for something that has been reported as an error. */
export type Invalid = Node<"Invalid">;

// ---- Expressions

export type Expression =
  | Invalid
  | Identifier
  | IntegerLiteral
  | FractionLiteral
  | BooleanLiteral
  | StringLiteral
  | Node<"Nothing"> // `undefined` or `null`
  | Node<"This">
  | Node<"Super"> // only as a callee or as the object of a member
  | Template
  | TaggedTemplate
  | ArrayLiteral
  | ObjectLiteral
  | FunctionNode
  | ClassNode
  | Member
  | Index
  | Call
  | New
  | Unary
  | Update
  | Binary
  | InstanceOf
  | Logical
  | Conditional
  | Assignment
  | Sequence
  | Await
  | Cast;

export interface Identifier extends Node<"Identifier"> {
  readonly name: string;
  /** What the name declares or refers to. Absent only after an error. */
  binding?: Binding;
}
export interface IntegerLiteral extends Node<"Integer"> {
  readonly value: bigint;
}
/** A literal whose value is not whole: `0.5`, but not `1.0` or `1e3`. */
export interface FractionLiteral extends Node<"Fraction"> {
  readonly value: number;
}
export interface BooleanLiteral extends Node<"Boolean"> {
  readonly value: boolean;
}
export interface StringLiteral extends Node<"String"> {
  readonly value: string;
}
export interface TemplateText {
  readonly span: Span;
  readonly value: string;
}
export interface Template extends Node<"Template"> {
  /** One more than `expressions`, which go between them. */
  readonly texts: readonly TemplateText[];
  readonly expressions: readonly Expression[];
}
export interface TaggedTemplate extends Node<"TaggedTemplate"> {
  readonly tag: Expression;
  readonly template: Template;
}
export interface Spread extends Node<"Spread"> {
  readonly argument: Expression;
}
export interface ArrayLiteral extends Node<"Array"> {
  readonly elements: readonly (Expression | Spread)[];
}
/** Names, strings and numbers are all `String` keys (`#x` keeps its `#`); `[key]` is any expression. */
export type PropertyKey = Expression;
export interface Property extends Node<"Property"> {
  readonly role: "value" | "method" | "get" | "set";
  readonly key: PropertyKey;
  /** A `Function` unless the role is "value". */
  readonly value: Expression;
}
export interface ObjectLiteral extends Node<"Object"> {
  readonly properties: readonly (Property | Spread)[];
}
export interface Member extends Node<"Member"> {
  readonly object: Expression;
  /** `#x` keeps its `#`. */
  readonly name: string;
  readonly nameSpan: Span;
  /** `?.`: if the object is nothing, so is the rest of the chain. */
  readonly optional: boolean;
}
export interface Index extends Node<"Index"> {
  readonly object: Expression;
  readonly index: Expression;
  readonly optional: boolean;
}
export interface Call extends Node<"Call"> {
  readonly callee: Expression;
  readonly typeArguments: readonly TypeAnnotation[];
  readonly args: readonly (Expression | Spread)[];
  readonly optional: boolean;
}
export interface New extends Node<"New"> {
  readonly callee: Expression;
  readonly typeArguments: readonly TypeAnnotation[];
  readonly args: readonly (Expression | Spread)[];
}
export interface Unary extends Node<"Unary"> {
  /** `typeof` only in the library, whose functions are specialised on their arguments. */
  readonly operator: "-" | "+" | "!" | "~" | "void" | "typeof";
  readonly operand: Expression;
}
export type Place = Identifier | Member | Index | Invalid;
export interface Update extends Node<"Update"> {
  readonly operator: "++" | "--";
  readonly prefix: boolean;
  readonly target: Place;
}
export type ArithmeticOperator =
  "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>" | ">>>";
/** `===` and `!==` arrive as `==` and `!=`. */
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type LogicalOperator = "&&" | "||" | "??";
export interface Binary extends Node<"Binary"> {
  readonly operator: ArithmeticOperator | ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}
export interface InstanceOf extends Node<"InstanceOf"> {
  readonly value: Expression;
  readonly class: Expression;
}
export interface Logical extends Node<"Logical"> {
  readonly operator: LogicalOperator;
  readonly left: Expression;
  readonly right: Expression;
}
export interface Conditional extends Node<"Conditional"> {
  readonly test: Expression;
  readonly consequent: Expression;
  readonly alternate: Expression;
}
export interface Assignment extends Node<"Assignment"> {
  /** "+" for `+=`; absent for `=`, the only one that takes a pattern. */
  readonly operator?: ArithmeticOperator | LogicalOperator;
  readonly target: Pattern;
  readonly value: Expression;
}
export interface Sequence extends Node<"Sequence"> {
  readonly expressions: readonly Expression[];
}
export interface Await extends Node<"Await"> {
  readonly argument: Expression;
}
/** `x as T` or `<T>x`. */
export interface Cast extends Node<"Cast"> {
  readonly expression: Expression;
  /** Absent for `as const`. */
  readonly annotation?: TypeAnnotation;
}

// ---- Patterns. In a declaration every leaf is an `Identifier`.

export type Pattern = Place | ArrayPattern | ObjectPattern;
export interface PatternElement {
  readonly target: Pattern;
  readonly fallback?: Expression;
}
export interface ArrayPattern extends Node<"ArrayPattern"> {
  /** `null` is a hole. */
  readonly elements: readonly (PatternElement | null)[];
  readonly rest?: Pattern;
}
export interface ObjectPattern extends Node<"ObjectPattern"> {
  readonly properties: readonly (PatternElement & { readonly key: PropertyKey })[];
  readonly rest?: Pattern;
}

// ---- Statements

export type Statement =
  | Invalid
  | Declaration
  | Block
  | ExpressionStatement
  | If
  | Switch
  | While
  | For
  | ForOf
  | Labelled
  | Jump
  | Return
  | Try;

/** What a module, block or switch declares directly. */
export interface Scope {
  /** Its function declarations, which can be called from its first statement on. */
  functions: FunctionNode[];
  /** All its own bindings, in order of declaration. */
  bindings: Binding[];
}
/** Also stands for the empty statement. */
export interface Block extends Node<"Block">, Scope {
  readonly body: readonly Statement[];
}
export interface ExpressionStatement extends Node<"ExpressionStatement"> {
  readonly expression: Expression;
}
export interface If extends Node<"If"> {
  readonly test: Expression;
  readonly consequent: Statement;
  readonly alternate?: Statement;
}
export interface SwitchCase extends Node<"Case"> {
  /** Absent for `default`. */
  readonly test?: Expression;
  readonly body: readonly Statement[];
}
export interface Switch extends Node<"Switch">, Scope {
  readonly discriminant: Expression;
  readonly cases: readonly SwitchCase[];
}
export interface While extends Node<"While"> {
  readonly test: Expression;
  readonly body: Statement;
  /** `do ... while`. */
  readonly testsLast: boolean;
}
export interface For extends Node<"For"> {
  readonly init?: VariableDeclaration | ExpressionStatement;
  readonly test?: Expression;
  readonly update?: Expression;
  readonly body: Statement;
}
export interface ForOf extends Node<"ForOf"> {
  /** Absent if the loop assigns to something that exists. */
  readonly declares?: "const" | "let";
  readonly target: Pattern;
  readonly iterable: Expression;
  readonly body: Statement;
}
export interface Labelled extends Node<"Labelled"> {
  readonly label: string;
  readonly body: Statement;
}
export interface Jump extends Node<"Break" | "Continue"> {
  readonly label?: string;
  /** The loop or switch itself, also under a label; `Labelled` only around other statements. */
  target?: While | For | ForOf | Switch | Labelled;
}
/** `try { } finally { }`. There is no `catch`. */
export interface Try extends Node<"Try"> {
  readonly body: Block;
  readonly finaliser: Block;
}
export interface Return extends Node<"Return"> {
  readonly value?: Expression;
}
