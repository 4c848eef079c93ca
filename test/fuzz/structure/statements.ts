// Variables, assignments, calls, output and control flow.

import { doWhile, loop, small, tryFinally } from "../oracle/monitors.ts";
import { compound, fragment, line, list, type Tree } from "../tree.ts";
import { asNumber, isShowable, pathTo, pickPath, pickPlace, read } from "./paths.ts";
import {
  action,
  bind,
  type Binding,
  type Feature,
  hasRoomForBlock,
  inner,
  newName,
  type Scope,
  tagged,
  tryFeatures,
} from "./scope.ts";
import {
  BOOLEAN,
  hasName,
  isInferred,
  isReference,
  NUMBER,
  sortOf,
  spell,
  type Type,
  VOID,
} from "./types.ts";
import { anyType, condition, expression, number } from "./values.ts";

/** Mostly `i8`, which is far quicker to compile than `number`. */
export function annotation({ dice }: Scope, type: Type): string {
  if (isInferred(type) && dice.chance(25)) return "";
  return `: ${spell(type, dice.chance(8) ? "number" : "i8")}`;
}

export function variable(scope: Scope, type: Type, isWritable = scope.dice.chance(50)): Tree {
  const first = expression(scope, type);
  return line`${isWritable ? "let" : "const"} ${bind(scope, "v", type, isWritable)}${annotation(scope, type)} = ${first};`;
}

export function shownVariable(scope: Scope, type: Type): Tree {
  const declaration = variable({ ...scope, depth: 2 }, type);
  const shown = [0, 1].map(() => show({ ...scope, depth: 1 }, scope.bindings.slice(-1)));
  return list([declaration, ...shown.filter((each) => each !== undefined)]);
}

/** A value that may be kept without a heap: code that runs often keeps only what was made once. */
export function storable(scope: Scope, type: Type): Tree | undefined {
  if (!isReference(type) || scope.runsOnce || scope.plan.isDaring) return expression(scope, type);
  const lasting = {
    ...scope,
    depth: 0,
    bindings: scope.bindings.filter(({ isLasting }) => isLasting),
  };
  const [one, other] = [pathTo(lasting, type), pathTo(lasting, type)];
  if (!one || !other || scope.dice.chance(60)) return one;
  return compound(sortOf(type))`${condition(scope)} ? ${one} : ${other}`;
}

export function show(scope: Scope, roots?: readonly Binding[]): Tree | undefined {
  const path = pickPath(scope, isShowable, roots);
  return path && line`out(${asNumber(scope, path)});`;
}

/** Without output, a value is added to some variable, so that it still counts. */
function makeMatter(scope: Scope, binding: Binding): Tree | undefined {
  if (!scope.isPure) return show(scope, [binding]);
  const path = pickPath(scope, isShowable, [binding]);
  const [place] = pickPlace(scope, (type) => type === NUMBER) ?? [];
  return path && place && line`${small(fragment`${place} += ${asNumber(scope, path)}`)};`;
}

/** Most of the variables that these declare are looked at after the last of them. */
export function statements(scope: Scope, min: number, max: number): Tree {
  const { dice, plan, bindings } = scope;
  const known = bindings.length;
  const made: (Tree | undefined)[] = [];
  for (let left = dice.between(min, max); left > 0 && (made.length < min || plan.fuel > 0); left--)
    made.push(tryFeatures({ ...scope, depth: 2 }, "statement"));
  for (const binding of bindings.slice(known))
    if (dice.chance(70)) made.push(makeMatter({ ...scope, depth: 1 }, binding));
  return list(made.filter((each) => each !== undefined));
}

export function loopBody(scope: Scope, label = ""): Scope {
  return inner(scope, { runsOnce: false, loops: [...scope.loops, label] });
}

/** A loop of a few rounds, whose number the compiler may or may not know. */
export function countedLoop(scope: Scope, fill: (body: Scope) => Tree, label = ""): Tree {
  const { dice } = scope;
  const body = loopBody(scope, label);
  const i = bind(body, "j", NUMBER);
  const limit = `${dice.pick([1, 2, 2, 3, 3, 5])}${scope.isPure || dice.chance(55) ? "" : " + zero"}`;
  return tagged(
    "for",
    loop(fragment`${label && `${label}: `}for (let ${i} = 0; ${i} < ${limit}; ${i}++)`, fill(body)),
  );
}

/** A feature that holds a block. */
function nested(name: string, weight: number, make: (scope: Scope) => Tree | undefined): Feature {
  return action(name, weight, (scope) => (hasRoomForBlock(scope) ? make(scope) : undefined));
}

const branch = (scope: Scope): Tree => statements(inner(scope), 1, 2);

/** A `finally` block may neither wait nor be left early. */
export function cleanUp(scope: Scope): Tree {
  return statements(inner(scope, { canAwait: false, loops: [], result: undefined }), 1, 1);
}

export const STATEMENTS: Feature[] = [
  action("", 8, (scope) => (scope.isPure ? undefined : line`out(${expression(scope, NUMBER)});`)),
  action("", 3, (scope) =>
    scope.isPure ? undefined : line`out(${expression(scope, BOOLEAN)} ? 1 : 0);`,
  ),
  action("", 8, (scope) => variable(scope, hasRoomForBlock(scope) ? anyType(scope) : NUMBER)),
  action("", 14, (scope) => {
    const [place] = pickPlace(scope, (type) => type === NUMBER) ?? [];
    if (!place) return undefined;
    const sign = scope.dice.pick(["=", "+=", "+=", "-=", "++"]);
    const change =
      sign === "++"
        ? fragment`${place}++`
        : compound("fragment")`${place} ${sign} ${number(scope)}`;
    return line`${small(change)};`;
  }),
  action("", 8, (scope) => {
    const path = pickPath(scope, ({ type, calls }) => type === VOID && calls > 0);
    return path && line`${read(scope, path)};`;
  }),
  action("alias", 5, (scope) => {
    const path = pickPath(scope, ({ type }) => isReference(type));
    const source = path && read(scope, path);
    return source && line`const ${bind(scope, "v", path.type)} = ${source};`;
  }),
  action("stored reference", 10, (scope) => {
    const [place, type] =
      pickPlace(scope, (each) => each !== NUMBER && hasName(each) && scope.nesting >= 0) ?? [];
    const stored = type && storable(scope, type);
    return (
      stored &&
      line`${place!} ${type.kind === "optional" && scope.dice.chance(30) ? "??=" : "="} ${stored};`
    );
  }),
  nested("if", 5, (scope) =>
    scope.dice.chance(65)
      ? line`if (${condition(scope)}) {\n${branch(scope)}\n}`
      : line`if (${condition(scope)}) {\n${branch(scope)}\n} else {\n${branch(scope)}\n}`,
  ),
  nested("finally", 4, (scope) => tryFinally(branch(scope), cleanUp(scope))),
  nested("switch", 1, (scope) => {
    const end = scope.dice.chance(60) ? " break;" : "";
    return line`switch (${number(scope)} & 3) {\ncase 0: case 3: {\n${branch(scope)}\n}${end}\ndefault: {\n${branch(scope)}\n}\n}`;
  }),
  nested("for", 5, (scope) =>
    countedLoop(
      scope,
      (body) => statements(body, 1, 2),
      scope.dice.chance(15) ? newName(scope, "outer") : "",
    ),
  ),
  nested("while", 2, (scope) => {
    const left = bind(scope, "k", NUMBER);
    const body = statements(loopBody(scope), 1, 2);
    const test = fragment`${left}-- > 0`;
    const rounds = scope.dice.chance(50)
      ? doWhile(body, test)
      : loop(fragment`while (${test})`, body);
    return list([line`let ${left}: i8 = ${scope.dice.between(1, 3)};`, rounds]);
  }),
  action("jump", 4, (scope) => {
    const { dice, loops } = scope;
    if (loops.length === 0) return undefined;
    return line`if (${condition(scope)}) ${`${dice.pick(["break", "continue"])} ${dice.pick(loops)}`.trim()};`;
  }),
  nested("early return", 3, (scope) => {
    const { result } = scope;
    if (!result || scope.canAwait) return undefined;
    return result === VOID
      ? line`if (${condition(scope)}) return;`
      : line`if (${condition(scope)}) return ${expression(scope, result)};`;
  }),
];
