// Classes: inheritance, accessors, private and static members, and classes from a factory.

import { atom, compound, fragment, line, list, type Tree } from "../tree.ts";
import { anyFunction, block, bodyOf, functionText, unbound } from "./functions.ts";
import { argumentsOf, asNumber, isShowable, pickPath, pickPlace, read } from "./paths.ts";
import {
  action,
  bind,
  type Binding,
  definition,
  type Feature,
  hasRoomForBlock,
  inner,
  newName,
  type Scope,
  tagged,
  valueOf,
} from "./scope.ts";
import { annotation, statements } from "./statements.ts";
import {
  declared,
  functionOf,
  type FunctionType,
  isAssignable,
  type Member,
  NUMBER,
  type ObjectType,
  optional,
  sortOf,
  spell,
  type Type,
  VOID,
} from "./types.ts";
import { anyType, condition, expression, number } from "./values.ts";

type ClassBinding = Binding & {
  readonly type: ObjectType & Required<Pick<ObjectType, "construct">>;
};

function classesIn({ bindings }: Scope): ClassBinding[] {
  return bindings.filter(
    (each): each is ClassBinding =>
      each.type.kind === "object" && !!each.type.construct && !/^(this|super)$/.test(each.name),
  );
}

/** A new object of the class, or of a subclass where there is room for its arguments. */
export function instance(scope: Scope, wanted: ObjectType): Tree {
  const fitting = classesIn(scope).filter(({ type }) =>
    isAssignable(type.construct.result, wanted),
  );
  const { name, type } = scope.depth > 0 ? scope.dice.pick(fitting) : fitting[0];
  return atom(sortOf(wanted))`new ${name}(${argumentsOf(scope, type.construct)})`;
}

/** The instances of a class, or the class itself with its static members. */
interface Side {
  readonly prefix: "" | "static ";
  readonly type: ObjectType;
  readonly inherited: readonly Member[];
}

/** Members use only earlier ones, so that no override can make a cycle of calls. */
function memberScope(scope: Scope, side: Side, member?: Member): Scope {
  const { members } = side.type;
  const at = member ? members.indexOf(member) : -1;
  const later =
    at < 0
      ? []
      : members.slice(at).filter((each) => each.form !== "field" || each.type.kind === "function");
  const inside = unbound(scope);
  inside.bindings.push({ name: "this", type: side.type, isOnlyReceiver: side.prefix !== "" });
  const reachable = side.inherited.filter((each) => each.form !== "field" && !each.privateTo);
  inside.bindings.push({
    name: "super",
    type: { kind: "object", members: reachable },
    isOnlyReceiver: true,
  });
  return {
    ...inside,
    hidden: later.map(({ name }) => name),
    runsOnce: false,
    canAwait: false,
    depth: 1,
  };
}

/** What an override does with the member that it replaces. */
function callOfSuper(scope: Scope, member: Member): Tree[] {
  const receiver: Binding = {
    name: "super",
    type: { kind: "object", members: [member] },
    isOnlyReceiver: true,
  };
  const open = { ...scope, depth: 1 };
  const path = pickPath({ ...open, hidden: [] }, (each) => each.type === VOID || isShowable(each), [
    receiver,
  ]);
  if (!path || scope.dice.chance(40)) return [];
  if (member.form === "accessor" && scope.dice.chance(50))
    return [tagged("super setter", line`super.${member.name} = ${number(open)};`)];
  return [path.type === VOID ? line`${path.build(open)};` : line`out(${asNumber(open, path)});`];
}

function memberText(scope: Scope, side: Side, member: Member): Tree {
  const { name, type, form } = member;
  const inside = memberScope(scope, side, member);
  const isOverride = side.inherited.includes(member);
  const first = (): Tree[] => (isOverride && !scope.isPure ? callOfSuper(inside, member) : []);
  const body = (text: { steps: Tree; result?: Tree }): Tree =>
    block({ ...text, steps: list([...first(), ...text.steps.children]) });
  const labelled = (node: Tree): Tree =>
    tagged(
      `${isOverride ? "redeclared " : ""}${side.prefix}${member.privateTo ? "#private " : ""}${form}`,
      node,
    );
  if (form === "method") {
    const text = functionText(inside, type as FunctionType, 1);
    return labelled(fragment`${side.prefix}${text.prefix}${name}${text.head} ${body(text)}`);
  }
  if (form === "field") {
    // Only a closure may use `this`: other fields may not have their values yet.
    const seen = type.kind === "function" ? inside : { ...unbound(inside), isPure: scope.isPure };
    return labelled(
      fragment`${side.prefix}${name}${annotation(scope, type)} = ${expression(seen, type)};`,
    );
  }
  const getter = fragment`${side.prefix}get ${name}(): ${spell(type)} ${body(functionText(inside, functionOf([], type), 1))}`;
  if (form === "getter") return labelled(getter);
  const setting = bodyOf(inside, VOID);
  const [place] = pickPlace(setting, (each) => each === NUMBER) ?? [];
  const given = bind(setting, "p", type);
  const steps = list([
    ...(place ? [line`${place} = ${given};`] : []),
    ...statements(setting, 0, 1).children,
  ]);
  return labelled(
    fragment`${getter}\n${side.prefix}set ${name}(${given}: ${spell(type)}) ${body({ steps })}`,
  );
}

function newMember(scope: Scope, { prefix, type: owner }: Side): Member {
  const { dice } = scope;
  const made = dice.oneOf<Omit<Member, "name">>(
    [2, () => ({ form: "field", type: anyType(scope) })],
    [4, () => ({ form: "method", type: anyFunction(scope) })],
    [2, () => ({ form: "getter", type: NUMBER })],
    [3, () => ({ form: "accessor", type: NUMBER })],
  );
  const isTaken = owner.members.some(({ name, privateTo }) => name === "#m" && privateTo === owner);
  if (prefix || isTaken || dice.chance(90)) return { ...made, name: newName(scope, "m") };
  return { ...made, name: "#m", privateTo: owner };
}

function membersOf(scope: Scope, side: Side): Tree[] {
  const { dice } = scope;
  const { type, inherited } = side;
  const add = (member: Member): Tree => {
    const text = memberText(scope, side, member);
    type.members.push(member);
    return text;
  };
  // Every class calls its private field the same, as real ones often do.
  const isPrivate =
    !side.prefix && dice.chance(inherited.some(({ privateTo }) => privateTo) ? 70 : 25);
  const state: Member = isPrivate
    ? { name: "#n", form: "field", type: NUMBER, privateTo: type }
    : { name: newName(scope, "n"), form: "field", type: NUMBER };
  return [
    ...(inherited.length === 0 || isPrivate ? [add(state)] : []),
    ...inherited
      .filter(({ privateTo }) => !privateTo && dice.chance(55))
      .map((member) => memberText(scope, side, member)),
    ...dice.times(inherited.length === 0 || isPrivate ? 1 : 0, inherited.length > 0 ? 1 : 2, () =>
      add(newMember(scope, side)),
    ),
  ];
}

/** Gives its text, the fields that only it sets, and its parameters. */
function constructorOf(scope: Scope, side: Side, inherited?: FunctionType): [Tree[], Type[]] {
  const { dice } = scope;
  const body = bodyOf(unbound(scope), VOID);
  const types = dice
    .times(0, 2, () => anyType(scope))
    .map((type) => (type.kind === "optional" ? type.of : type));
  const parameters = types.map((type) => {
    const name = bind(body, "p", type);
    if (dice.chance(35)) return fragment`${declared(name, type)}`;
    side.type.members.push({ name, type, form: "field" });
    return tagged("parameter property", fragment`public ${declared(name, type)}`);
  });
  const first = inherited ? fragment`super(${argumentsOf({ ...body, depth: 1 }, inherited)});` : "";
  const inside = { ...memberScope(body, side), result: undefined };
  const [fields, steps]: Tree[][] = [[], []];
  if (dice.chance(35)) {
    const [name, type] = [newName(scope, "o"), dice.chance(70) ? NUMBER : anyType(scope, 0)];
    fields.push(tagged("optional field", fragment`${declared(name, optional(type))};`));
    steps.push(
      line`if (${condition(body)}) this.${name} = ${expression({ ...body, depth: 1 }, type)};`,
    );
    side.type.members.push({ name, type: optional(type), form: "field" });
  }
  steps.push(...statements(inside, 0, 1).children);
  return [
    [
      ...fields,
      tagged("constructor", fragment`constructor(${parameters}) {${first}\n${list(steps)}\n}`),
    ],
    types,
  ];
}

/** All that follows `class Name`, and the type of the class. */
function classText(outer: Scope): [Tree, ClassBinding["type"]] {
  const { dice } = outer;
  const bases = classesIn(outer);
  const base = bases.length > 0 && dice.chance(80) ? dice.pick(bases) : undefined;
  const parent = base?.type.construct.result;
  const type: ObjectType = { kind: "object", members: [...(parent?.members ?? [])], parent };
  const scope = { ...outer, inside: type };
  const side: Side = { prefix: "", type, inherited: parent?.members ?? [] };
  const inherited = base?.type.members ?? [];
  // A class with both kinds of member is seldom short enough.
  const hasStatics = inherited.length > 0 || dice.chance(25);
  const hasInstances = !hasStatics || dice.chance(20);
  const parts = hasInstances ? membersOf(scope, side) : [];
  let parameters = base?.type.construct.parameters ?? [];
  if (hasInstances && dice.chance(base ? 25 : 40)) {
    const [texts, types] = constructorOf(scope, side, base?.type.construct);
    parts.push(...texts);
    parameters = types;
  }
  const statics: ObjectType = { kind: "object", members: [...inherited] };
  if (hasStatics) parts.push(...membersOf(scope, { prefix: "static ", type: statics, inherited }));
  const text = fragment`${base ? `extends ${base.name} ` : ""}{\n${list(parts)}\n}`;
  return [
    base ? tagged("extends", text) : text,
    { ...statics, construct: { kind: "function", parameters, result: type } },
  ];
}

function declareClass(scope: Scope): Tree {
  const name = newName(scope, "C");
  const [text, type] = classText(scope);
  // Only now, so that none of its own members asks for a new one.
  type.construct.result.name = name;
  scope.bindings.push({ name, type, isOnlyReceiver: true });
  scope.types.push(type.construct.result);
  return line`class ${name} ${text}`;
}

export const CLASSES: Feature[] = [
  definition("class", 6, declareClass),
  definition("class", 20, (scope) => {
    // Both must fit into one program, so their members are plain.
    scope.plan.fuel = Math.min(scope.plan.fuel, 3);
    return list([declareClass(scope), declareClass(scope)]);
  }),
  definition("class factory", 2, (scope) => {
    const body = inner(scope, { runsOnce: false, canAwait: false });
    const given = bind(body, "p", NUMBER, true);
    const [text, type] = classText(body);
    const name = newName(scope, "f");
    const made = scope.dice.times(1, 2, () => {
      const argument = number(scope);
      const each = newName(scope, "C");
      scope.bindings.push({ name: each, type, isOnlyReceiver: true });
      const given = argumentsOf({ ...scope, depth: 1 }, type.construct);
      return list([
        line`const ${each} = ${name}(${argument});`,
        line`const ${bind(scope, "v", type.construct.result)} = new ${each}(${given});`,
      ]);
    });
    return list([line`function ${name}(${given}: i8) {\nreturn class ${text};\n}`, ...made]);
  }),
  action("local class", 1, (scope) =>
    hasRoomForBlock(scope) && !scope.runsOnce && scope.dice.chance(30)
      ? declareClass(scope)
      : undefined,
  ),
  valueOf("boolean", "instanceof", 10, (scope) => {
    const classes = classesIn(scope);
    const path = pickPath(
      scope,
      ({ type }) => (type.kind === "optional" ? type.of : type).kind === "object",
    );
    if (!path || classes.length === 0) return undefined;
    return compound("boolean")`${read(scope, path)} instanceof ${scope.dice.pick(classes).name}`;
  }),
];
