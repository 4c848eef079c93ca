// Waits, background calls, stored promises, `Promise.all` and `race`, tasks and timers.

import { awaited, combined, dropped, inBackground, tryFinally } from "../oracle/monitors.ts";
import { atom, compound, fragment, line, list, type Tree } from "../tree.ts";
import { anyArray } from "./arrays.ts";
import { anyFunction, arrow, block, bodyOf, declareFunction } from "./functions.ts";
import { pickPath, read } from "./paths.ts";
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
  tryFeatures,
  valueOf,
} from "./scope.ts";
import { cleanUp, statements } from "./statements.ts";
import {
  arrayOf,
  BOOLEAN,
  functionOf,
  isAssignable,
  type Member,
  NUMBER,
  promiseOf,
  type Type,
  VOID,
} from "./types.ts";
import { number } from "./values.ts";

/** Waits are multiples of this, which is more than ticks and computing can shift them by. */
const STEP_MS = 20;

const TASK: Member[] = [
  { name: "start", form: "method", type: functionOf([], VOID) },
  { name: "stop", form: "method", type: functionOf([], VOID) },
  { name: "isRunning", form: "method", type: functionOf([], BOOLEAN) },
];

function delay(scope: Scope): Tree {
  const { dice } = scope;
  const ms = STEP_MS * dice.between(1, 12);
  if (dice.chance(50)) return fragment`delay(${ms})`;
  return fragment`delay(${ms} + (${number({ ...scope, depth: 1, canAwait: false })} & 7) * ${STEP_MS})`;
}

export function wait(scope: Scope): Tree {
  return line`${awaited("fragment", delay(scope))};`;
}

/** A statement that is sure to wait, in any of the ways. */
export function anyWait(scope: Scope): Tree {
  if (!hasRoomForBlock(scope)) return wait(scope);
  return tryFeatures({ ...scope, depth: 1 }, "statement", undefined, AWAITS)!;
}

/** A call of an async function that gives `result`, or anything. Its arguments do not wait. */
function call(scope: Scope, result?: Type): Tree | undefined {
  const inside = { ...scope, canAwait: false, depth: 1 };
  const path = pickPath(
    inside,
    ({ type, calls }) =>
      calls > 0 && type.kind === "promise" && (!result || isAssignable(type.of, result)),
  );
  return path && read(inside, path);
}

/** `Promise.all` or `race` over two or three calls. */
function combination(scope: Scope, how: "all" | "race", result?: Type): Tree | undefined {
  const first = call(scope, result);
  if (!first) return undefined;
  const others = scope.dice.times(1, 2, () =>
    result || scope.dice.chance(65) ? call(scope, result)! : delay(scope),
  );
  return combined(
    how,
    fragment`[${scope.dice.chance(50) ? [first, ...others] : [...others, first]}]`,
  );
}

/** Something to wait for that gives a number. */
function numberToCome(scope: Scope): Tree | undefined {
  const { dice } = scope;
  const promise = dice.chance(30) ? combination(scope, "race", NUMBER) : call(scope, NUMBER);
  if (!promise || !hasRoomForBlock(scope) || dice.chance(75)) return promise;
  const body = { ...bodyOf(scope, NUMBER), depth: 2 };
  return tagged("then", fragment`${promise}.then((${bind(body, "e", NUMBER)}) => ${number(body)})`);
}

/** An async callback for each element of an array. */
function forElements(scope: Scope): [Tree, Tree] | undefined {
  const [items, type] = (hasRoomForBlock(scope) && anyArray({ ...scope, canAwait: false })) || [];
  if (!items || !type) return undefined;
  const body = bodyOf(scope, promiseOf(VOID));
  const names = `${bind(body, "e", type.of)}, ${bind(body, "j", NUMBER)}`;
  const steps = list([wait(body), ...statements(body, 1, 1).children]);
  return [items, compound("fragment")`async (${names}) => ${block({ steps })}`];
}

function whileWaiting(
  name: string,
  weight: number,
  make: (scope: Scope) => Tree | undefined,
): Feature {
  return action(name, weight, (scope) => (scope.canAwait ? make(scope) : undefined));
}

function awaitOf(promise: Tree | undefined): Tree | undefined {
  return promise && line`${awaited("fragment", promise)};`;
}

export function declareTask(scope: Scope, body: Tree): Tree {
  const name = newName(scope, "t");
  scope.bindings.push({ name, type: { kind: "object", members: TASK }, isOnlyReceiver: true });
  return list([line`const ${name} = task(${body});`, line`${name}.start();`]);
}

/** Each way to use a call of an async function that has just been defined. */
export function useOfAsync(scope: Scope, made: (scope: Scope) => Tree, result: Type): Tree {
  const finish = (inside: Scope): Tree => {
    const promise = made({ ...inside, canAwait: false });
    return result === NUMBER ? line`out(${awaited("number", promise)});` : awaitOf(promise)!;
  };
  return scope.dice.oneOf<Tree>(
    [2, () => finish(scope)],
    [2, () => anyWait(scope)],
    [
      2,
      () => ({
        ...line`${inBackground(made({ ...scope, canAwait: false }))};`,
        feature: "background call",
      }),
    ],
    [
      3,
      () => {
        if (!scope.runsOnce) return undefined;
        const body = bodyOf(scope, promiseOf(VOID));
        const steps = list([wait(body), finish(body), line`out(${number(body)});`]);
        return {
          ...declareTask(scope, fragment`async () => ${block({ steps })}`),
          feature: "task",
        };
      },
    ],
  );
}

const AWAITS: Feature[] = [
  whileWaiting("delay", 6, wait),
  whileWaiting("wait before finally", 5, (scope) =>
    tryFinally(list([anyWait(inner(scope))]), cleanUp(scope)),
  ),
  whileWaiting("await", 8, (scope) => awaitOf(call(scope))),
  whileWaiting("Promise.race", 14, (scope) => awaitOf(combination(scope, "race"))),
  whileWaiting("Promise.all", 10, (scope) => awaitOf(combination(scope, "all"))),
  whileWaiting("results of Promise.all", 8, (scope) => {
    const promise = combination(scope, "all", NUMBER);
    if (!promise) return undefined;
    const names = scope.dice.chance(70)
      ? `[${bind(scope, "v", NUMBER)}, ${bind(scope, "v", NUMBER)}]`
      : bind(scope, "v", arrayOf(NUMBER, 2));
    return line`const ${names} = ${awaited("fragment", promise)};`;
  }),
  whileWaiting("Promise.all over map", 5, (scope) => {
    const [items, callback] = forElements(scope) ?? [];
    return items && awaitOf(combined("all", atom("fragment")`${items}.map(${callback!})`));
  }),
  whileWaiting("stored promise", 12, (scope) => {
    const promise = hasRoomForBlock(scope) && numberToCome(scope);
    if (!promise) return undefined;
    const name = newName(scope, "w");
    const between = [
      ...scope.dice.times(0, 1, () => wait(scope)),
      ...statements(inner(scope, { nesting: 0 }), 0, 1).children,
    ];
    const reads = scope.dice.times(1, 2, () => line`out(${awaited("number", fragment`${name}`)});`);
    return list([line`const ${name} = ${inBackground(promise)};`, ...between, ...reads]);
  }),
];

export const WAITING: Feature[] = [
  definition("async function", 20, (scope) =>
    declareFunction(scope, anyFunction(scope, promiseOf(scope.dice.pick([NUMBER, NUMBER, VOID])))),
  ),
  // The second can wait for the first.
  definition("async function", 30, (scope) => {
    const first = declareFunction(
      { ...scope, nesting: 0 },
      functionOf([NUMBER], promiseOf(NUMBER)),
    );
    return list([
      first,
      declareFunction(scope, anyFunction(scope, promiseOf(scope.dice.pick([NUMBER, VOID])))),
    ]);
  }),
  definition("task", 8, (scope) =>
    declareTask(scope, arrow(scope, functionOf([], promiseOf(VOID)))),
  ),
  definition("task with an argument", 14, (scope) => {
    const body = bodyOf(scope, promiseOf(VOID));
    const given = bind(body, "e", NUMBER);
    const work = list([anyWait(inner(body)), line`out(${given});`]);
    const steps = list([scope.dice.chance(70) ? tryFinally(work, cleanUp(body)) : work]);
    const name = newName(scope, "t");
    const members = [{ ...TASK[0], type: functionOf([NUMBER], VOID) }, ...TASK.slice(1)];
    scope.bindings.push({ name, type: { kind: "object", members }, isOnlyReceiver: true });
    return list([
      line`const ${name} = task(async (${given}: i8) => ${block({ steps })});`,
      line`${name}.start(${number(scope)});`,
      wait(scope),
    ]);
  }),
  // An odd period keeps it clear of the waits, for a while.
  definition(
    "onTimer",
    4,
    (scope) => line`onTimer(${STEP_MS * 6.5}, ${arrow(scope, functionOf([], VOID))});`,
  ),
  ...AWAITS,
  valueOf("number", "await in an expression", 10, (scope) => {
    const promise = scope.canAwait && numberToCome(scope);
    return promise ? awaited("number", promise) : undefined;
  }),
  action("background call", 8, (scope) => {
    const promise = call(scope);
    return promise && line`${inBackground(promise)};`;
  }),
  action("forEach with an async callback", 8, (scope) => {
    const [items, callback] = (!scope.isPure && forElements(scope)) || [];
    return items && line`${items}.forEach(${dropped(callback!)});`;
  }),
  action("then", 4, (scope) => {
    const promise = !scope.isPure && call(scope, NUMBER);
    return promise ? line`${inBackground(fragment`${promise}.then((n) => out(n))`)};` : undefined;
  }),
];
