import { BOOLEAN, INT_TYPES, intRange, intTypeHolding, NUMBER } from "../types.ts";
import { STRING, TYPED_ARRAYS, UNKNOWN, VOID } from "../types.ts";
import type { FieldType, ObjectType, Type } from "../types.ts";
import type { NamedType } from "./scope.ts";

export interface Members {
  readonly fields: ReadonlyMap<string, FieldType>;
  readonly otherFields?: Type;
}

const NO_MEMBERS: Members = { fields: new Map() };

/** An object type whose members are worked out on first use. To itself it has none meanwhile. */
export function lazyObject(
  name: string,
  compute: () => Members,
  declaration?: ObjectType["class"],
): ObjectType {
  let members: Members | undefined;
  const force = (): Members => {
    if (!members) {
      members = NO_MEMBERS;
      members = compute();
    }
    return members;
  };
  return {
    kind: "object",
    name,
    class: declaration,
    get fields() {
      return force().fields;
    },
    get otherFields() {
      return force().otherFields;
    },
  };
}

/** Of the library's own types, the compiler needs to know only the names of options. */
export function optionList(name: string, options: readonly string[] | undefined): Type {
  if (!options) return UNKNOWN;
  const field: FieldType = { type: UNKNOWN, isReadonly: false };
  return lazyObject(name, () => ({ fields: new Map(options.map((option) => [option, field])) }));
}

/** The members of all the object types among `types`. Later ones win. */
export function mergeMembers(types: readonly (Type | Members)[]): Members {
  const objects = types.filter((type) => "fields" in type);
  return {
    fields: new Map(objects.flatMap(({ fields }) => [...fields])),
    otherFields: objects.findLast(({ otherFields }) => otherFields)?.otherFields,
  };
}

/** One type for all the alternatives, leaving `undefined` and `null` aside. Unknown if they differ. */
export function unite(alternatives: readonly Type[]): Type {
  const types = alternatives.filter(({ kind }) => kind !== "void");
  if (types.length === 0) return VOID;
  const [first] = types;
  if (types.every((type) => type === first)) return first;
  if (types.every((type) => type.kind === "int")) {
    const ranges = types.map(intRange);
    return integersFrom(ranges.flatMap(({ min, max }) => [min, max]));
  }
  if (types.every((type) => type.kind === "array")) {
    const element = unite(types.map((type) => type.element));
    return { kind: "array", element, isReadonly: types.some(({ isReadonly }) => isReadonly) };
  }
  return UNKNOWN;
}

export function integersFrom(values: readonly bigint[]): Type {
  const low = values.reduce((a, b) => (a < b ? a : b));
  const high = values.reduce((a, b) => (a > b ? a : b));
  return intTypeHolding(low, high) ?? UNKNOWN;
}

function readonlyOf(type: Type): Type {
  if (type.kind === "array") return { ...type, isReadonly: true };
  if (type.kind !== "object") return type;
  const compute = (): Members => ({
    fields: new Map(
      [...type.fields].map(([name, field]) => [name, { ...field, isReadonly: true }]),
    ),
    otherFields: type.otherFields,
  });
  return lazyObject(type.name, compute, type.class);
}

const each = (names: string, type: NamedType): [string, NamedType][] =>
  names.split(" ").map((name) => [name, type]);

export const BUILT_IN_TYPES: ReadonlyMap<string, NamedType> = new Map([
  ...[...INT_TYPES, NUMBER].flatMap((type) => each(type.name, () => type)),
  ...each("boolean true false", () => BOOLEAN),
  ...each("string Uppercase Lowercase Capitalize Uncapitalize", () => STRING),
  ...each("void undefined null never", () => VOID),
  ...each("unknown any object this TemplateStringsArray PropertyKey", () => UNKNOWN),
  ...each("Parameters ConstructorParameters InstanceType Exclude Extract", () => UNKNOWN),
  ...each("Array", ([element = UNKNOWN]) => ({ kind: "array", element, isReadonly: false })),
  ...each("ReadonlyArray ArrayLike Iterable", ([element = UNKNOWN]) => ({
    kind: "array",
    element,
    isReadonly: true,
  })),
  ...[...TYPED_ARRAYS].flatMap(([name, element]) =>
    each(name, () => ({ kind: "array", element, isReadonly: false })),
  ),
  ...each("Promise PromiseLike", ([result = UNKNOWN]) => ({ kind: "promise", result })),
  ...each("Readonly", ([type = UNKNOWN]) => readonlyOf(type)),
  // These change which fields there are, which `tsc` checks, and not how wide any is.
  ...each("Partial Required NonNullable NoInfer Pick Omit", ([type = UNKNOWN]) => type),
  ...each("Record", ([, otherFields = UNKNOWN]) =>
    lazyObject("Record", () => ({ ...NO_MEMBERS, otherFields })),
  ),
  ...each("ReturnType", ([type]) => (type?.kind === "function" ? type.result : UNKNOWN)),
  ...each("Awaited", ([type = UNKNOWN]) => (type.kind === "promise" ? type.result : type)),
]);
