// Interfaces, object literals, spread and destructuring.

import { compound, fragment, line, list, type Tree } from "../tree.ts";
import { block, functionText, unbound } from "./functions.ts";
import { pathTo, pickPath, read } from "./paths.ts";
import {
  action,
  bind,
  definition,
  type Feature,
  newName,
  type Scope,
  tagged,
  valueOf,
} from "./scope.ts";
import {
  declared,
  functionOf,
  type Member,
  NUMBER,
  type ObjectType,
  optional,
  sortOf,
  spell,
  spellParameters,
} from "./types.ts";
import { anyResult, anyType, condition, deeper, expression } from "./values.ts";

function anyMember(scope: Scope, name: string): Member {
  const { dice } = scope;
  return dice.oneOf<Member>(
    [3, () => ({ name, form: "field", type: anyType(scope) })],
    [3, () => ({ name, form: "field", type: optional(NUMBER) })],
    [1, () => ({ name, form: "getter", type: NUMBER })],
    [
      2,
      () => ({
        name,
        form: "method",
        type: functionOf(
          dice.times(0, 1, () => NUMBER),
          anyResult(scope, 0),
        ),
      }),
    ],
  );
}

function signature({ name, type, form }: Member): string {
  if (form === "method" && type.kind === "function")
    return `${name}(${spellParameters(type)}): ${spell(type.result)};`;
  return `${form === "getter" ? "readonly " : ""}${declared(name, type)};`;
}

function property(scope: Scope, owner: ObjectType, member: Member): Tree {
  const { name, type, form } = member;
  if (form === "field") return fragment`${name}: ${expression(deeper(scope), type)},`;
  // TypeScript may know `this` only by the literal, which lacks the optional fields.
  const members = owner.members
    .slice(0, owner.members.indexOf(member))
    .filter((each) => each.type.kind !== "optional");
  const inside = unbound(scope);
  inside.bindings.push({ name: "this", type: { kind: "object", members }, isOnlyReceiver: true });
  if (form === "getter") {
    const { steps, result } = functionText(inside, functionOf([], type), 1);
    return tagged("getter in a literal", fragment`get ${name}(): i8 ${block({ steps, result })},`);
  }
  const text = functionText(inside, type as ReturnType<typeof functionOf>, 1);
  return tagged("method in a literal", fragment`${text.prefix}${name}${text.head} ${block(text)},`);
}

function properties(scope: Scope, type: ObjectType): Tree[] {
  const given = type.members.filter(
    (member) => member.type.kind !== "optional" || scope.dice.chance(50),
  );
  return given.map((member) => property(scope, type, member));
}

function literal(type: ObjectType, parts: Tree[]): Tree {
  return compound(sortOf(type))`{ ${list(parts)} }`;
}

export function recordLiteral(scope: Scope, type: ObjectType): Tree {
  return tagged("object literal", literal(type, properties(scope, type)));
}

function someFields(scope: Scope, type: ObjectType, onlyOptional = false): Tree[] {
  return type.members
    .filter(
      ({ form, type }) =>
        form === "field" && (!onlyOptional || type.kind === "optional") && scope.dice.chance(60),
    )
    .map((member) =>
      property(
        scope,
        type,
        member.type.kind === "optional" ? { ...member, type: member.type.of } : member,
      ),
    );
}

export const RECORDS: Feature[] = [
  definition("interface", 10, (scope) => {
    const name = newName(scope, "R");
    const members: Member[] = [
      { name: "n", form: "field", type: NUMBER },
      ...scope.dice.times(0, 2, (at) => anyMember(scope, "uv"[at])),
    ];
    scope.types.push({ kind: "object", name, members, isRecord: true });
    return line`interface ${name} { ${members.map(signature).join(" ")} }`;
  }),
  valueOf("object", "spread", 12, (scope, type) => {
    const source =
      type.isRecord && (pathTo(deeper(scope), type) ?? recordLiteral(deeper(scope), type));
    if (!source) return undefined;
    const isNamed = source.feature !== "object literal";
    const defaults = isNamed ? someFields(scope, type, true) : [];
    const changes = defaults.length === 0 ? someFields(scope, type) : [];
    return literal(type, [...defaults, fragment`...${source},`, ...changes]);
  }),
  valueOf("object", "spread of a choice", 5, (scope, type) => {
    if (!type.isRecord) return undefined;
    const whole = pathTo(deeper(scope), type);
    const first = whole ? [fragment`...${whole},`] : properties(scope, type);
    const some = fragment`{ ${list(someFields(scope, type))} }`;
    if (scope.dice.chance(30))
      return literal(type, [...first, fragment`...(${condition(scope)} && ${some}),`]);
    const [one, other] = scope.dice.chance(50) ? [some, "{}"] : ["{}", some];
    return literal(type, [...first, fragment`...(${condition(scope)} ? ${one} : ${other}),`]);
  }),
  action("object pattern", 5, (scope) => {
    const { dice } = scope;
    const readable = (type: ObjectType): Member[] =>
      type.members.filter(
        ({ form, privateTo, name }) =>
          form !== "method" && !privateTo && !scope.hidden?.includes(name),
      );
    const path = pickPath(scope, ({ type }) => type.kind === "object" && readable(type).length > 0);
    if (path?.type.kind !== "object") return undefined;
    const source = read(scope, path);
    const before = { ...deeper(scope), bindings: [...scope.bindings] };
    const taken = readable(path.type).filter((_, at) => at === 0 || dice.chance(60));
    const isWritable = dice.chance(30);
    const parts = taken.map(({ name, type }) =>
      type.kind === "optional" && dice.chance(70)
        ? fragment`${name}: ${bind(scope, "v", type.of, isWritable)} = ${expression(before, type.of)},`
        : fragment`${name}: ${bind(scope, "v", type, isWritable)},`,
    );
    if (path.type.isRecord && dice.chance(30)) {
      const members = readable(path.type).filter((member) => !taken.includes(member));
      parts.push(
        tagged("rest of an object", fragment`...${bind(scope, "v", { kind: "object", members })}`),
      );
    }
    return line`${isWritable ? "let" : "const"} { ${list(parts)} } = ${source};`;
  }),
];
