// Functions, closures and factories.

import { loop } from "../oracle/monitors.ts";
import { atom, compound, fragment, line, list, type Tree } from "../tree.ts";
import { argumentsOf } from "./paths.ts";
import {
  action,
  bind,
  definition,
  type Feature,
  hasRoomForBlock,
  inner,
  newName,
  type Scope,
  tagged,
  value,
  valueOf,
} from "./scope.ts";
import { shownVariable, variable, statements } from "./statements.ts";
import {
  arrayOf,
  declared,
  functionOf,
  type FunctionType,
  isInferred,
  isReference,
  NUMBER,
  optional,
  sortOf,
  spell,
  type Type,
  VOID,
} from "./types.ts";
import { anyResult, anyType, deeper, expression, fresh, number } from "./values.ts";
import { anyWait } from "./waiting.ts";

export interface FunctionText {
  /** "async " or nothing. */
  readonly prefix: string;
  /** The parameters in their brackets, and the result's annotation. */
  readonly head: Tree;
  readonly steps: Tree;
  readonly result?: Tree;
}

export function anyFunction(scope: Scope, result = anyResult(scope)): FunctionType {
  const parameters = scope.dice.times(0, 2, () => anyType(scope));
  // Only the last may be left out.
  const required = parameters.map((type, at) =>
    at < parameters.length - 1 && type.kind === "optional" ? type.of : type,
  );
  return functionOf(required, result);
}

/** The scope of a function's body. */
export function bodyOf(scope: Scope, result: Type): Scope {
  const canAwait = result.kind === "promise";
  return inner(scope, {
    runsOnce: false,
    canAwait,
    loops: [],
    result: canAwait ? result.of : result,
  });
}

/** The same without `this` and `super`, for a function that is no arrow. */
export function unbound(scope: Scope): Scope {
  return {
    ...scope,
    bindings: scope.bindings.filter(({ name }) => name !== "this" && name !== "super"),
  };
}

export function parameter(body: Scope, type: Type): Tree {
  if (type.kind === "optional" && body.dice.chance(60)) {
    const fallback = expression({ ...body, depth: 1, canAwait: false }, type.of);
    return tagged(
      "default parameter",
      fragment`${bind(body, "p", type.of)}: ${spell(type.of)} = ${fallback}`,
    );
  }
  return fragment`${declared(bind(body, "p", type, body.dice.chance(40)), type)}`;
}

export function functionText(scope: Scope, type: FunctionType, mostSteps: number): FunctionText {
  const { dice } = scope;
  const body = bodyOf(scope, type.result);
  const result = body.result!;
  const parameters = type.parameters.map((each) => parameter(body, each));
  // A factory has state of its own, for what it makes to capture.
  const state = isReference(result) && hasRoomForBlock(scope) && dice.chance(70);
  // Settings are often a record that is made from the one that is passed.
  const record = type.parameters.find((each) => each.kind === "object" && each.isRecord);
  const copied = !scope.isPure && hasRoomForBlock(scope) && dice.chance(50) && record;
  const steps = [
    ...(state ? [variable(body, dice.chance(50) ? NUMBER : anyType(body), true)] : []),
    ...(copied ? [shownVariable(body, copied)] : []),
    // An async function always waits, since `await` on the chip yields only if it has to.
    ...(body.canAwait ? [statements(body, 0, 1), anyWait(body)] : []),
    statements(body, result === VOID ? 1 : 0, hasRoomForBlock(scope) ? mostSteps : 1),
  ].flatMap((each) => (each.sort === "list" ? each.children : each));
  const last = { ...body, depth: hasRoomForBlock(scope) ? 2 : 1 };
  const isBare = type.result === NUMBER && dice.chance(30);
  return {
    prefix: body.canAwait ? "async " : "",
    head: fragment`(${parameters})${isBare ? "" : `: ${spell(type.result)}`}`,
    steps: list(steps),
    result:
      result === VOID
        ? undefined
        : (isReference(result) && dice.chance(60) ? fresh : expression)(last, result),
  };
}

export function block({ steps, result }: Pick<FunctionText, "steps" | "result">): Tree {
  return result ? fragment`{\n${steps}\nreturn ${result};\n}` : fragment`{\n${steps}\n}`;
}

export function arrow(scope: Scope, type: FunctionType): Tree {
  const text = functionText(scope, type, 1);
  const body = text.result && text.steps.children.length === 0 ? text.result : block(text);
  return tagged("closure", compound(sortOf(type))`${text.prefix}${text.head} => ${body}`);
}

export function declareFunction(scope: Scope, type: FunctionType, seen = scope): Tree {
  const text = functionText(unbound(seen), type, 2);
  return line`${text.prefix}function ${bind(scope, "f", type)}${text.head} ${block(text)}`;
}

function factoryResult(scope: Scope): Type {
  for (;;) {
    const type = anyType(scope);
    if (isReference(type)) return type;
  }
}

export const FUNCTIONS: Feature[] = [
  definition("function", 8, (scope) => declareFunction(scope, anyFunction(scope))),
  definition("factory", 8, (scope) =>
    declareFunction(scope, anyFunction(scope, factoryResult(scope))),
  ),
  definition("function with options", 12, (scope) => {
    const records = scope.types.filter((type) => type.kind === "object");
    if (records.length === 0) return undefined;
    const taken = [scope.dice.pick(records), ...scope.dice.times(0, 1, () => optional(NUMBER))];
    return declareFunction(scope, functionOf(taken, anyResult(scope)));
  }),
  definition("generic function", 1, (scope) => {
    const name = newName(scope, "f");
    for (const type of [anyType(scope), anyType(scope)].filter(({ kind }) => kind !== "optional"))
      scope.bindings.push({
        name: `${name}<${spell(type)}>`,
        type: functionOf([NUMBER, type, type], type),
        isOnlyReceiver: true,
      });
    return line`function ${name}<T>(n: i8, a: T, b: T): T { return n & 1 ? a : b; }`;
  }),
  definition("rest parameter", 1, (scope) => {
    const body = bodyOf(unbound(scope), NUMBER);
    const rest = bind(body, "p", arrayOf(NUMBER, 2));
    const text = block({ steps: statements(body, 1, 2), result: number(body) });
    const name = bind(scope, "f", functionOf([NUMBER, NUMBER], NUMBER));
    scope.bindings.push({ name, type: functionOf([NUMBER, NUMBER, NUMBER], NUMBER) });
    return line`function ${name}(...${rest}: i8[]): i8 ${text}`;
  }),
  definition("compile-time call", 5, (scope) => {
    // It sees only classes, and what other such calls gave.
    const pure = {
      ...scope,
      bindings: scope.bindings.filter(({ name }) => /^[CK]/.test(name)),
      isPure: true,
      canAwait: false,
    };
    const type = functionOf([NUMBER], anyType(pure));
    const text = functionText(pure, type, 4);
    const name = bind(scope, "f", type);
    const calls = scope.dice.times(1, 2, () => {
      const given = argumentsOf({ ...pure, depth: 0 }, type);
      return line`const ${bind(scope, "K", type.result)} = ${name}(${given});`;
    });
    return list([line`function ${name}${text.head} ${block(text)}`, ...calls]);
  }),
  action("local function", 3, (scope) =>
    hasRoomForBlock(scope) && !scope.runsOnce
      ? declareFunction(scope, anyFunction(scope, scope.dice.pick([NUMBER, VOID])))
      : undefined,
  ),
  action("closures from a loop", 2, (scope) => {
    if (!hasRoomForBlock(scope) || !(scope.plan.isDaring || scope.isPure)) return undefined;
    const type = functionOf([], NUMBER);
    const body = inner(scope, { runsOnce: false });
    const i = bind(body, "j", NUMBER);
    const closure = arrow(body, type);
    const name = bind(scope, "a", arrayOf(type, 2));
    const head = fragment`for (let ${i} = 0; ${i} < 2; ${i}++)`;
    return list([
      line`const ${name}: ${spell(arrayOf(type, 2))} = [() => 0, () => 0];`,
      loop(head, list([line`${name}[${i}] = ${closure};`])),
    ]);
  }),
  value("closure called at once", 1, (scope, type) =>
    hasRoomForBlock(scope) && isInferred(type)
      ? atom(sortOf(type))`${arrow(deeper(scope), functionOf([], type))}()`
      : undefined,
  ),
  valueOf("function", "function expression", 3, (scope, type) => {
    const text = functionText(unbound(scope), type, 1);
    return compound(sortOf(type))`${text.prefix}function ${text.head} ${block(text)}`;
  }),
];
