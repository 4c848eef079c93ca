// The ways to reach a value from the names in scope: through members, elements, calls and `?.`.

import { small } from "../oracle/monitors.ts";
import { atom, compound, fragment, type Tree } from "../tree.ts";
import { type Binding, type Scope, tagged } from "./scope.ts";
import {
  BOOLEAN,
  type FunctionType,
  isAssignable,
  NUMBER,
  optional,
  sortOf,
  type Type,
  VOID,
} from "./types.ts";
import { deeper, expression } from "./values.ts";

const MOST_STEPS = 3;

export interface Path {
  readonly root: Binding;
  readonly type: Type;
  readonly isWritable: boolean;
  readonly calls: number;
  /** Makes the text, with new arguments and indexes each time. */
  build(scope: Scope): Tree;
}

export function pathsFrom(scope: Scope, roots: readonly Binding[] = scope.bindings): Path[] {
  const found: Path[] = [];
  const walk = (path: Path, steps: number, isChained: boolean): void => {
    const { type } = path;
    if (!isChained && (steps > 0 || !path.root.isOnlyReceiver)) found.push(path);
    if (isChained && type.kind !== "promise")
      found.push({ ...path, type: type === VOID ? VOID : optional(type), isWritable: false });
    if (steps === MOST_STEPS) return;
    for (const next of stepsFrom(scope, path, steps === 0))
      walk(next, steps + 1, isChained || path.type.kind === "optional");
  };
  for (const root of roots) {
    const { name, type, isWritable = false } = root;
    const text = atom(root.isOnlyReceiver ? "fragment" : sortOf(type))`${name}`;
    const build = (): Tree => (name === "super" ? tagged(name, text) : text);
    walk({ root, type, isWritable, calls: 0, build }, 0, false);
  }
  return found;
}

function stepsFrom(scope: Scope, from: Path, isName: boolean): Path[] {
  const mark = from.type.kind === "optional" ? "?." : "";
  const type = from.type.kind === "optional" ? from.type.of : from.type;
  const step = (
    to: Type,
    isWritable: boolean,
    calls: number,
    make: (base: Tree, at: Scope) => Tree,
  ): Path => ({
    root: from.root,
    type: to,
    isWritable,
    calls: from.calls + calls,
    build: (at) => {
      const made = { ...make(from.build(at), at), sort: sortOf(to) };
      return mark ? tagged("?.", made) : made;
    },
  });
  if (type.kind === "array")
    return [
      step(type.of, true, 0, (base, at) => fragment`${base}${mark}[${index(at, type.length)}]`),
    ];
  if (type.kind === "function")
    return [
      step(type.result, false, 1, (base, at) => fragment`${base}${mark}(${argumentsOf(at, type)})`),
    ];
  if (type.kind !== "object") return [];
  const { construct } = type;
  const visible = type.members.filter(
    ({ name, privateTo }) =>
      (!privateTo || privateTo === scope.inside) && !scope.hidden?.includes(name),
  );
  const steps = visible.map(({ name, type: member, form }) =>
    form === "method" && member.kind === "function"
      ? step(
          member.result,
          false,
          1,
          (base, at) => fragment`${base}${mark || "."}${name}(${argumentsOf(at, member)})`,
        )
      : step(member, form !== "getter", 0, (base) => fragment`${base}${mark || "."}${name}`),
  );
  // An object that is used once and dropped shows little, so this is rare.
  if (construct && isName && scope.dice.chance(15))
    steps.push(
      step(
        construct.result,
        false,
        1,
        (base, at) => fragment`new ${base}(${argumentsOf(at, construct)})`,
      ),
    );
  return steps;
}

export function argumentsOf(scope: Scope, { parameters }: FunctionType): Tree[] {
  const leavesOut = parameters.at(-1)?.kind === "optional" && scope.dice.chance(40);
  return parameters
    .slice(0, leavesOut ? -1 : undefined)
    .map((type) => expression(deeper(scope), type));
}

export function index(scope: Scope, length: number): Tree {
  if (length < 2 || scope.dice.chance(50)) return fragment`${scope.dice.below(length)}`;
  if (scope.depth === 0)
    return scope.isPure ? fragment`1` : fragment`zero + ${scope.dice.below(length)}`;
  return compound("fragment")`${expression(deeper(scope), NUMBER)} & ${length < 4 ? 1 : 3}`;
}

/** The newest names are the likeliest, so that what was just made gets used. */
export function pickPath(
  scope: Scope,
  wanted: (path: Path) => boolean,
  roots?: readonly Binding[],
): Path | undefined {
  const { dice } = scope;
  // An argument may be a function with calls of its own, and that must end somewhere.
  const depth = scope.nesting < 0 ? 0 : scope.depth;
  const fitting = pathsFrom(scope, roots).filter((path) => path.calls <= depth && wanted(path));
  if (fitting.length === 0) return undefined;
  const names = [...new Set(fitting.map(({ root }) => root))];
  const chosen = names[Math.max(dice.below(names.length), dice.below(names.length))];
  return dice.pick(fitting.filter(({ root }) => root === chosen));
}

export function read(scope: Scope, path: Path): Tree {
  const text = path.build(scope);
  return path.type === NUMBER ? small(text) : text;
}

export function pathTo(scope: Scope, type: Type): Tree | undefined {
  const path = pickPath(scope, (each) => isAssignable(each.type, type));
  return path && read(scope, path);
}

/** Something to assign to. */
export function pickPlace(scope: Scope, wanted: (type: Type) => boolean): [Tree, Type] | undefined {
  const path = pickPath(scope, ({ isWritable, type }) => isWritable && wanted(type));
  return path && [{ ...path.build(scope), sort: "fragment" }, path.type];
}

/** A number that tells what lies at the end of a path, if it is not a reference. */
export function asNumber(scope: Scope, path: Path): Tree {
  const text = read(scope, path);
  if (path.type === BOOLEAN) return compound("number")`${text} ? 1 : 0`;
  return path.type.kind === "optional" ? compound("number")`${text} ?? -1` : text;
}

export function isShowable({ type }: Path): boolean {
  return type === BOOLEAN || type.kind === "enum" || isAssignable(type, optional(NUMBER));
}
