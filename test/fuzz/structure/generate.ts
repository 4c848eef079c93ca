// A whole program from a seed: a few definitions, uses of each, and a look at what is left.
// To add a feature, add it to the list at the end of the file for its subject.

import { Dice } from "../../support/dice.ts";
import { loop } from "../oracle/monitors.ts";
import { fragment, line, list, print, type Tree } from "../tree.ts";
import { ARRAYS } from "./arrays.ts";
import { CLASSES } from "./classes.ts";
import { CONSTANTS } from "./constants.ts";
import { COPIES } from "./copies.ts";
import { FUNCTIONS } from "./functions.ts";
import { LISTS } from "./lists.ts";
import { asNumber, isShowable, type Path, pathsFrom, pickPath, read } from "./paths.ts";
import { RECORDS } from "./records.ts";
import { bind, type Binding, type Scope, tagged, tryFeatures } from "./scope.ts";
import { countedLoop, loopBody, show, STATEMENTS, variable, statements } from "./statements.ts";
import { arrayOf, isReference, NUMBER, VOID } from "./types.ts";
import { VALUES } from "./values.ts";
import { useOfAsync, wait, WAITING } from "./waiting.ts";

const FEATURES = [
  ...VALUES,
  ...STATEMENTS,
  ...FUNCTIONS,
  ...RECORDS,
  ...CLASSES,
  ...ARRAYS,
  ...LISTS,
  ...COPIES,
  ...CONSTANTS,
];
export const FEATURE_NAMES = [...FEATURES, ...WAITING].flatMap(({ name }) => name || []);

/** A longer program takes longer to compile than it is worth. */
const MOST_CHARACTERS = 850;

export function generateStructure(seed: number): Tree {
  const dice = new Dice(Math.imul(seed, 0x2c1b3c6d));
  for (;;) {
    const program = attempt(dice);
    if (print(program, "firmware").length <= MOST_CHARACTERS) return program;
  }
}

function attempt(dice: Dice): Tree {
  const waits = dice.chance(30);
  // With only some features in a program, those few meet each other far more often.
  // The ones with no name are in every program.
  const features = [...FEATURES, ...(waits ? WAITING : [])].filter(
    ({ name, role }) => !name || role === "definition" || dice.chance(55),
  );
  const scope: Scope = {
    dice,
    plan: { features, waits, isDaring: dice.chance(15), fuel: 0, names: 0 },
    bindings: [],
    types: [],
    depth: 2,
    nesting: 3,
    runsOnce: true,
    canAwait: waits,
    loops: [],
  };
  const parts: Tree[] = [];
  const add = (fuel: number, make: () => Tree | undefined): void => {
    scope.plan.fuel = fuel;
    const made = make();
    if (made) parts.push(made);
  };
  if (dice.chance(50)) add(0, () => variable(scope, NUMBER, true));
  for (let left = dice.between(1, 3); left > 0; left--) {
    const [names, types] = [scope.bindings.length, scope.types.length];
    add(10, () => tryFeatures(scope, "definition"));
    const type = scope.types.at(-1);
    if (type && scope.types.length > types)
      add(4, () =>
        variable(scope, dice.chance(type.kind === "enum" ? 60 : 15) ? arrayOf(type, 2) : type),
      );
    const made = scope.bindings.slice(names);
    if (left === 1 || dice.chance(40)) add(4, () => uses(scope, made));
  }
  add(8, () => statements(scope, 1, 2));
  add(4, () => (dice.chance(10) ? endlessLoop(scope) : finalState(scope)));
  return list(parts);
}

/** Calls one of the things that were just defined: once, twice, five times or more, or in a loop. */
function uses(scope: Scope, roots: readonly Binding[]): Tree | undefined {
  const { dice } = scope;
  const flat = { ...scope, depth: 1 };
  const path = pickPath(flat, ({ calls }) => calls > 0, roots);
  if (!path) return undefined;
  const count = dice.pick([1, 2, 2, 2, 3, 5, 6]);
  const once = (at: Scope): Tree => use({ ...at, depth: 1 }, path);
  if (dice.chance(20)) return countedLoop(scope, (body) => list([once(body)]));
  return list(Array.from({ length: count }, () => once(scope)));
}

function use(scope: Scope, path: Path): Tree {
  const { type } = path;
  if (type.kind === "promise") return useOfAsync(scope, (at) => read(at, path), type.of);
  if (isShowable(path)) return line`out(${asNumber(scope, path)});`;
  const made = read(scope, path);
  if (type === VOID || !isReference(type)) return line`${made};`;
  const declaration = line`const ${bind(scope, "v", type)} = ${made};`;
  const shown = (!scope.runsOnce || scope.dice.chance(30)) && show(scope, scope.bindings.slice(-1));
  return list(shown ? [declaration, shown] : [declaration]);
}

function endlessLoop(scope: Scope): Tree {
  const body = loopBody(scope);
  const steps = [...statements(body, 1, 2).children, ...(scope.canAwait ? [wait(body)] : [])];
  const head = fragment`${scope.dice.pick(["while (true)", "for (;;)"])}`;
  return tagged("endless loop", loop(head, list([show(scope) ?? line`out(0);`, ...steps])));
}

/** Some of what can be reached at the end. What is not shown may be optimised away. */
function finalState(scope: Scope): Tree {
  const { dice } = scope;
  const flat = { ...scope, depth: 0 };
  const showable = pathsFrom(flat).filter((path) => path.calls <= 1 && isShowable(path));
  const shown = dice.times(3, 5, () => showable.splice(dice.below(showable.length || 1), 1)).flat();
  return list(shown.map((path) => line`out(${asNumber(flat, path)});`));
}
