// A whole random program from a seed.

import { Dice } from "../../support/dice.ts";
import { asTarget, cast, isAlike, literal, num, valueOfType } from "./expressions.ts";
import {
  anyType,
  type ArrayInfo,
  bitsOf,
  type FunctionInfo,
  inner,
  type Num,
  read,
  type Scalar,
  type Scope,
  type TypeName,
} from "./scope.ts";
import { anyResult, block, declare, functionText, show } from "./statements.ts";
import { list, slots, statement, type Tree } from "../tree.ts";

const NOISE: Scalar = { firmware: "noise", reference: "noise", bits: 32 };
const ZERO: Scalar = { firmware: "zero", reference: "zero", bits: 4 };

export function generateProgram(seed: number): Tree {
  const dice = new Dice(seed);
  let names = 0;
  const scope: Scope = {
    dice,
    newName: (prefix) => `${prefix}${names++}`,
    scalars: [ZERO],
    booleans: [],
    arrays: [],
    functions: [],
    references: [],
    loops: [],
    isAsync: dice.chance(20),
    isPure: false,
  };
  const parts = [
    ...dice.times(1, 4, () => globalVariable(scope)),
    ...dice.times(0, 2, (at) => arrays(scope, at === 0)).flat(),
    ...(dice.chance(25) ? objects(scope) : []),
    ...dice.times(0, 3, () => functions(scope)).flat(),
  ];
  const beside = [
    ...(dice.chance(20) ? [interrupt(scope)] : []),
    ...(scope.isAsync ? dice.times(0, 2, () => job(scope)) : []),
  ];
  const main = block(scope, 2, 2, 5).children;
  return list([
    ...parts,
    ...beside.map(([start]) => start),
    ...main,
    ...beside.map(([, end]) => end),
    ...finalState(scope),
  ]);
}

/** A value of the type that the compiler cannot know. */
function unknown(scope: Scope, type: TypeName): Num {
  return cast(num("($0 ^ $1)", 33, literal(valueOfType(scope, type)), read(NOISE)), type);
}

function globalVariable(scope: Scope): Tree {
  const type = anyType(scope);
  return declare(
    scope,
    type,
    scope.dice.chance(70) ? unknown(scope, type) : literal(valueOfType(scope, type)),
  );
}

/** One array, or two alike and a variable that holds either. */
function arrays(scope: Scope, mayBeLarge: boolean): Tree[] {
  const { dice } = scope;
  const isWritable = dice.chance(55);
  const isLarge = mayBeLarge && dice.chance(15);
  const type = anyType(
    scope,
    isLarge && isWritable ? 8 : dice.pick([8, 8, 16, isWritable ? 16 : 32]),
  );
  const lengths = isLarge
    ? [dice.between(17, 70)]
    : dice.chance(20)
      ? [dice.between(2, 3), dice.between(2, 4)]
      : [dice.pick([1, 2, 3, 4, 5, 8, bitsOf(type) <= 8 ? 16 : 6])];
  const made = (): ArrayInfo => ({ name: scope.newName("a"), type, lengths, isWritable });
  if (isLarge || lengths.length > 1 || dice.chance(70)) return [arrayDeclaration(scope, made())];
  const [first, second, either] = [made(), made(), made()];
  const declarations = [arrayDeclaration(scope, first), arrayDeclaration(scope, second)];
  scope.arrays.push(either);
  scope.references.push({ name: either.name, targets: [first.name, second.name] });
  return [...declarations, statement(`let ${either.name} = ${first.name};`)];
}

function arrayDeclaration(scope: Scope, array: ArrayInfo): Tree {
  const { name, type, lengths, isWritable } = array;
  scope.arrays.push(array);
  if (isWritable && lengths.length === 1 && (lengths[0] > 8 || scope.dice.chance(40)))
    return statement([
      `const ${name} = array<${type}>(${lengths[0]});`,
      `const ${name} = cells("${type}", Array(${lengths[0]}).fill(0n));`,
    ]);
  const rows = ([length, ...rest]: readonly number[]): Tree => {
    const items = Array.from({ length }, () =>
      rest.length > 0 ? rows(rest) : asTarget(literal(valueOfType(scope, type))),
    );
    const text = `[${slots(length)}]`;
    return statement([text, `cells("${type}", ${text})`], ...items);
  };
  const annotation = `${isWritable || lengths.length > 1 ? "" : "readonly "}${type}${"[]".repeat(lengths.length)}`;
  return statement([`const ${name}: ${annotation} = $0;`, `const ${name} = $0;`], rows(lengths));
}

/** Two objects of one shape, an array of both, and a variable that holds either. */
function objects(scope: Scope): Tree[] {
  const { dice, newName } = scope;
  const types = { x: anyType(scope, 16), y: anyType(scope, 8) };
  const fieldsOf = (owner: string): Scalar[] =>
    Object.entries(types).map(([field, type]) => ({
      firmware: `${owner}.${field}`,
      reference: `${owner}.${field}`,
      bits: bitsOf(type),
      type,
    }));
  const [shape, first, second, either, both] = ["Shape", "o", "o", "o", "all"].map(newName);
  const fields = `x: ${types.x}; y: ${types.y};`;
  const isClass = dice.chance(60);
  const method: FunctionInfo = {
    name: "step",
    parameters: [anyType(scope)],
    result: anyResult(scope),
    isAsync: false,
    isPure: false,
  };
  const wrapFields = `fields(this, ${JSON.stringify(types)});`;
  const definition = isClass
    ? statement(
        [
          `class ${shape} {\n${fields}\nconstructor(x: ${types.x}, y: ${types.y}) { this.x = x; this.y = y; }\nstep$0\n}`,
          `class ${shape} {\nconstructor(x, y) { ${wrapFields} this.x = x; this.y = y; }\nstep$0\n}`,
        ],
        functionText(inner(scope, { scalars: [...scope.scalars, ...fieldsOf("this")] }), method, 1),
      )
    : statement([
        `interface ${shape} { ${fields} }`,
        `function ${shape}(x, y) { ${wrapFields} this.x = x; this.y = y; }`,
      ]);
  const instances = [first, second].map((name) => {
    const created = `const ${name} = new ${shape}($0, $1);`;
    const firmware = isClass ? created : `const ${name}: ${shape} = { x: $0, y: $1 };`;
    return statement(
      [firmware, created],
      unknown(scope, types.x),
      literal(valueOfType(scope, types.y)),
    );
  });
  scope.scalars.push(...[first, second, either].flatMap(fieldsOf));
  scope.arrays.push({ name: both, type: types.x, lengths: [2], isWritable: true, field: ".x" });
  scope.references.push({ name: either, targets: [first, second] });
  if (isClass)
    for (const owner of [first, either]) scope.functions.push({ ...method, name: `${owner}.step` });
  return [
    definition,
    ...instances,
    statement(`let ${either} = ${second};`),
    statement(`const ${both} = [${first}, ${second}];`),
  ];
}

function pureScope(scope: Scope): Scope {
  const isChosen = ({ name }: ArrayInfo): boolean =>
    scope.references.some((each) => each.name === name);
  return inner(scope, {
    scalars: [ZERO],
    booleans: [],
    references: [],
    arrays: scope.arrays.filter((array) => !array.isWritable && !isChosen(array)),
    functions: scope.functions.filter(({ isPure }) => isPure),
  });
}

function define(scope: Scope, fn: FunctionInfo): Tree {
  const text = functionText(fn.isPure ? pureScope(scope) : scope, fn, scope.dice.between(1, 2));
  scope.functions.push(fn);
  return statement(`${fn.isAsync ? "async " : ""}function ${fn.name}$0`, text);
}

/** One function, or two alike and a variable that holds either. */
function functions(scope: Scope): Tree[] {
  const { dice } = scope;
  const parameters: FunctionInfo["parameters"][number][] = dice.times(0, 3, () => anyType(scope));
  const passable = scope.arrays.filter(
    (array) => array.lengths.length === 1 && isAlike(array, array),
  );
  if (passable.length > 0 && dice.chance(30)) parameters.push(dice.pick(passable));
  const shape = {
    parameters,
    result: anyResult(scope),
    isAsync: scope.isAsync && dice.chance(60),
    isPure: false,
  };
  const made = (): FunctionInfo => ({ ...shape, name: scope.newName("f") });
  if (shape.isAsync || dice.chance(85)) return [define(scope, made())];
  const [first, second, either] = [made(), made(), made()];
  const definitions = [define(scope, first), define(scope, second)];
  scope.functions.push(either);
  scope.references.push({ name: either.name, targets: [first.name, second.name] });
  return [...definitions, statement(`let ${either.name} = ${first.name};`)];
}

function pureFunction(scope: Scope, isAsync: boolean): [Tree, FunctionInfo, Num[]] {
  const parameters = scope.dice.times(1, 2, () => anyType(scope));
  const fn = {
    name: scope.newName("f"),
    parameters,
    result: anyType(scope),
    isAsync,
    isPure: true,
  };
  return [define(scope, fn), fn, parameters.map((type) => unknown(scope, type))];
}

/**
 * An interrupt routine that runs a function of the main program's, and adds to a total that the
 * main program adds to as well. What starts it, and what checks it at the end.
 */
function interrupt(scope: Scope): [Tree, Tree] {
  const [definition, fn, args] = pureFunction(scope, false);
  const result = `${fn.name}(${slots(args.length, 1)})`;
  const start = `$0
let isReady = false; let isWrong = false; let runs: u8 = 0; let mine: u16 = 0; let total: u16 = 0;
const expected = ${result};
onInterrupt("${scope.dice.pick(["256us", "512us", "1024us"])}", () => {
if (!isReady || runs === 30) return;
runs++; total += 257;
if ((runs & 3) === 1 && ${result} !== expected) isWrong = true;
});
function bump(): void { mine++; total += 257; }
isReady = true;`;
  scope.functions.push({
    name: "bump",
    parameters: [],
    result: "void",
    isAsync: false,
    isPure: false,
  });
  const end = `while (runs === 0) bump();
isReady = false;
show4(isWrong || total !== (((runs + mine) * 257) as u16) ? 1 : 0);`;
  return [
    statement([start, `$0\nshow(0, ${result});\nfunction bump() {}`], definition, ...args),
    statement([end, "show(4, 0n);"]),
  ];
}

/** A background call of a function that the top level may be inside too, and the wait for it. */
function job(scope: Scope): [Tree, Tree] {
  const [definition, fn, args] = pureFunction(scope, true);
  const name = scope.newName("job");
  const body = `{ ${name}Result = await ${fn.name}(${slots(args.length, 1)}); ${name}Done = true; }`;
  const rest = `let ${name}Done = false;\nasync function ${name}() ${body}\n${name}()`;
  return [
    statement(
      [
        `$0\nlet ${name}Result: ${fn.result} = 0; ${rest};`,
        `$0\nlet ${name}Result = 0n; ${rest}.catch(() => {});`,
      ],
      definition,
      ...args,
    ),
    statement(
      `await until(() => ${name}Done);\n$0`,
      show(read({ firmware: `${name}Result`, reference: `${name}Result`, bits: 32 }), scope),
    ),
  ];
}

/** Most of what the program has left behind; the rest may be optimised away. */
function finalState(scope: Scope): Tree[] {
  const { dice } = scope;
  const shown = scope.scalars
    .filter((each) => each.type && dice.chance(80))
    .map((each) => show(read(each), scope));
  const flags = scope.booleans.map((name) =>
    statement([`show4(${name} ? 1 : 0);`, `show(4, BigInt(${name}));`]),
  );
  const elements = scope.arrays
    .filter(({ isWritable, field }) => isWritable && !field)
    .map(({ name, type, lengths }) => {
      const loops =
        lengths.length > 1
          ? `for (const row of ${name}) for (const item of row)`
          : `for (const item of ${name})`;
      return statement(
        `${loops} $0`,
        show(read({ firmware: "item", reference: "item", bits: bitsOf(type) }), scope),
      );
    });
  return [...shown, ...flags, ...elements];
}
