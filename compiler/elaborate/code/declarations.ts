// Names: giving them cells, and their first values.

import type { Binding } from "../../../lang/check/program.ts";
import type { Span } from "../../../lang/source.ts";
import type {
  Declarator,
  EnumDeclaration,
  FunctionNode,
  Scope as BlockScope,
  VariableDeclaration,
} from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { Cell, type CellOptions } from "../state/cell.ts";
import type { Frame } from "../state/frame.ts";
import { freshId, type Scope } from "../state/scope.ts";
import { demandConstant, obstaclesOf } from "../state/setup.ts";
import { intTypeOf } from "../values/conversion.ts";
import { isAlwaysPresent } from "../values/maybe.ts";
import { nameAfterBinding } from "../values/naming.ts";
import {
  type ClassValue,
  type Closure,
  constantOf,
  FALSE,
  int,
  isConstant,
  type Native,
  NOTHING,
  type Value,
} from "../values/value.ts";
import { evaluate, evaluateEarly } from "./expressions.ts";
import { destructure, leavesOf } from "./patterns.ts";

/** Makes a block's own names, so that closures can find them before their declarations have run. */
export function enterBlock(frame: Frame, block: BlockScope): void {
  for (const binding of block.bindings) declare(frame, binding);
  for (const node of block.functions)
    if (node.id?.binding) initialise(frame, node.id.binding, makeClosure(frame, node), node.span);
}

export function declare(frame: Frame, binding: Binding, extra?: Partial<CellOptions>): Cell {
  const { scope } = frame;
  let cell = scope.cells.get(binding);
  if (cell) return cell;
  const role = binding.kind === "let" ? "let" : binding.kind === "param" ? "parameter" : "const";
  const isLibraryState =
    frame.isLibrary && role === "let" && (binding.isCaptured || !binding.owner);
  cell = new Cell({
    role,
    name: binding.name,
    span: binding.span ?? frame.origin.span,
    owner: frame.activation?.name,
    scope: binding.isCaptured ? undefined : binding.owner?.span,
    type: scope.resolve(binding.annotation?.type),
    isExact: role === "const" || (role === "parameter" && !binding.isReassigned),
    isMutable: binding.isReassigned,
    // The library's own state stays constant, and so costs nothing, until linked code changes it.
    changesOften: binding.isReassigned && !frame.isLibrary,
    startsAtReset: isLibraryState,
    isCompileTime: scope.isTransient,
    ...extra,
  });
  scope.cells.set(binding, cell);
  return cell;
}

export function cellOf(frame: Frame, binding: Binding, span: Span): Cell | undefined {
  const cell = frame.scope.find(binding);
  if (!cell) {
    const message = `\`${binding.name}\` has no value here`;
    frame.error(
      "used-before-declaration",
      span,
      message,
      "Declare it above, with `const` or `let`.",
    );
  }
  return cell;
}

export function initialise(frame: Frame, binding: Binding, value: Value, span: Span): void {
  nameAfterBinding(value, binding, !binding.owner && frame.controls.length === 1);
  const cell = declare(frame, binding);
  if (value.kind === "array" && cell.type?.kind === "array" && value.span === span)
    value.isReadonly ||= cell.type.isReadonly;
  cell.write(frame, value, span);
}

export function variableDeclaration(frame: Frame, node: VariableDeclaration): void {
  for (const declarator of node.declarators) {
    const { target, init } = declarator;
    const type = frame.scope.resolve(declarator.annotation?.type);
    for (const binding of leavesOf(target)) declare(frame, binding);
    if (!init) declareEmpty(frame, declarator, type);
    else if (!declareUninitialised(frame, declarator)) {
      const isConstantPlace = node.declares === "const" && !frame.activation;
      const value = (isConstantPlace ? evaluateEarly : evaluate)(frame, init, type);
      destructure(frame, target, value, init.span, "declare");
    }
  }
}

/** A plain number or boolean starts as zero, and so needs no spare value for undefined. */
function declareEmpty(
  frame: Frame,
  { target, span, annotation }: Declarator,
  type: Type | undefined,
): void {
  const zero = intTypeOf(frame, type) ? int(0) : type?.kind === "boolean" ? FALSE : NOTHING;
  const value = annotation && isAlwaysPresent(annotation) ? zero : NOTHING;
  destructure(frame, target, value, span, "declare");
}

/** The library's `let seed: u16 = uninitialised()`. */
function declareUninitialised(frame: Frame, { target, init }: Declarator): boolean {
  if (init?.kind !== "Call" || init.callee.kind !== "Identifier") return false;
  const { binding } = init.callee;
  if (binding?.kind !== "intrinsic" || binding.name !== "uninitialised") return false;
  if (target.kind !== "Identifier" || !target.binding) return false;
  const [argument] = init.args;
  const address =
    argument && argument.kind !== "Spread" ? constantOf(evaluate(frame, argument)) : undefined;
  const cell = declare(frame, target.binding);
  cell.keptAtReset = { address: address === undefined ? undefined : Number(address) };
  cell.accept(frame, int(0), init.span);
  return true;
}

export interface ClosureOptions {
  readonly expected?: Type;
  readonly name?: string;
  readonly home?: ClassValue;
}

export function makeClosure(
  frame: Frame,
  node: FunctionNode,
  options: ClosureOptions = {},
): Closure {
  const { scope } = frame;
  const closure = scope.once(node, (): Closure => ({
    kind: "closure",
    id: freshId(),
    node,
    scope,
    name: options.name ?? node.id?.name,
    home: options.home,
    type: options.expected?.kind === "function" ? options.expected : undefined,
    instances: new Map(),
    isTransient: scope.isTransient,
  }));
  closure.obstacles = frame.isEvaluating ? undefined : obstaclesOf(frame);
  return closure;
}

/** An enum is a namespace of constants. */
export function enumDeclaration(frame: Frame, node: EnumDeclaration): void {
  const type: Type = { kind: "enum", name: node.id.name, declaration: node };
  const members = new Map<string, Value>();
  const names = new Map<bigint, string>();
  let next = 0n;
  for (const { id, init, span } of node.members) {
    let value = init ? evaluateEarly(frame, init) : int(next);
    if (!isConstant(value)) demandConstant(frame, value, span, "an enum member");
    const number = value.kind === "int" ? constantOf(value) : undefined;
    if (number !== undefined) {
      next = number + 1n;
      names.set(number, id.name);
      value = { ...int(number, true), hint: type };
    }
    members.set(id.name, value);
    if (id.binding) initialise(frame, id.binding, value, span);
  }
  frame.pass.world.enumMembers(node).add(frame.pass, names);
  const native = frame.scope.once(node, (): Native => ({ kind: "native", name: node.id.name }));
  Object.assign(native, { members, namesByValue: names });
  if (node.id.binding) initialise(frame, node.id.binding, native, node.span);
}

export function scopeWith(parent: Scope, key: unknown, self: Scope["self"]): Scope {
  const scope = parent.child(key);
  scope.self = self;
  return scope;
}
