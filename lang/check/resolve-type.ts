import type { Diagnostics } from "../diagnostics.ts";
import { didYouMean } from "../suggest.ts";
import type { ClassNode, CombinedType, IndexedType, ObjectTypeSyntax } from "../syntax/ast.ts";
import type { TypeAnnotation, TypeDeclaration, TypeName, TypeQuery } from "../syntax/ast.ts";
import type { TypeSyntax } from "../syntax/ast.ts";
import { BOOLEAN, STRING, UNKNOWN } from "../types.ts";
import type { FieldType, Type, TypeParameter } from "../types.ts";
import { integersFrom, lazyObject, mergeMembers, unite, type Members } from "./built-in-types.ts";
import type { Names } from "./names.ts";
import type { LexicalScope, NamedType } from "./scope.ts";

/** Generic aliases can double their work at each level, so one use gets this many expansions. */
const MAX_EXPANSIONS = 10_000;

/** Turns types as written into what they mean. */
export class TypeResolver {
  /** Object types as written, whose members must be resolved once so that errors in them show. */
  private readonly unchecked = new Map<TypeSyntax, Type>();
  private depth = 0;
  private expansions = 0;

  constructor(
    private readonly names: Names,
    private readonly diagnostics: Diagnostics,
  ) {}

  annotate(annotation: TypeAnnotation | undefined, scope: LexicalScope): void {
    if (annotation) annotation.type = this.resolve(annotation.syntax, scope);
  }

  /** Call when every declaration has been seen. */
  finish(): void {
    for (const type of this.unchecked.values()) mergeMembers([type]);
  }

  /** A scope in which the parameters stand for `args`, or else for themselves. */
  withParameters(
    parameters: readonly TypeParameter[],
    outer: LexicalScope,
    args?: readonly Type[],
  ): LexicalScope {
    if (parameters.length === 0) return outer;
    const scope = outer.child();
    const types = parameters.map((parameter): Type => ({ kind: "unknown", parameter }));
    parameters.forEach(({ name }, index) => scope.types.set(name, () => types[index]));
    parameters.forEach(({ constraint, fallback }, index) => {
      if (constraint && !args) this.resolve(constraint, scope);
      const standard = fallback && this.resolve(fallback, scope);
      if (args) types[index] = args[index] ?? standard ?? types[index];
    });
    return scope;
  }

  /** What an alias, or all the declarations of one interface, stand for. */
  declared(declarations: readonly TypeDeclaration[], scope: LexicalScope): NamedType {
    const [{ id, isInterface, typeParameters }] = declarations;
    let plain: Type | undefined;
    let isExpanding = false;
    return (args) => {
      if (plain) return plain;
      if (isExpanding || !this.mayExpand(declarations[0])) return UNKNOWN;
      isExpanding = true;
      this.depth++;
      const parts = declarations.map(({ typeParameters: parameters, definition }) =>
        this.resolve(definition, this.withParameters(parameters, scope, args), id.name),
      );
      this.depth--;
      isExpanding = false;
      const type = isInterface ? lazyObject(id.name, () => mergeMembers(parts)) : parts[0];
      if (typeParameters.length === 0) plain = type;
      return type;
    };
  }

  /** The type of a class's instances. */
  instances(node: ClassNode, name: string, outer: LexicalScope): NamedType {
    const make = (args?: readonly Type[]): Type =>
      lazyObject(
        name,
        () => this.classMembers(node, this.withParameters(node.typeParameters, outer, args)),
        node,
      );
    const plain = make();
    node.type = plain;
    return (args) => (args.length > 0 ? make(args) : plain);
  }

  private mayExpand({ id }: TypeDeclaration): boolean {
    if (this.depth === 0) this.expansions = 0;
    if (++this.expansions !== MAX_EXPANSIONS) return this.expansions < MAX_EXPANSIONS;
    const message = `This type needs more than ${MAX_EXPANSIONS} steps to work out.`;
    this.diagnostics.error("too-complex", id.span, message, "Write the type out.");
    return false;
  }

  private resolve(syntax: TypeSyntax, scope: LexicalScope, name = "object"): Type {
    const inner = (part: TypeSyntax): Type => this.resolve(part, scope);
    switch (syntax.kind) {
      case "TypeName":
        return this.named(syntax, scope)?.(syntax.args.map(inner)) ?? UNKNOWN;
      case "LiteralType":
        if (typeof syntax.value === "bigint") return integersFrom([syntax.value]);
        return typeof syntax.value === "string" ? STRING : BOOLEAN;
      case "ArrayType":
        return { kind: "array", element: inner(syntax.element), isReadonly: syntax.isReadonly };
      case "TupleType": {
        const tuple = syntax.elements.map(inner);
        const element = tuple.every((type) => type === tuple[0]) ? tuple[0] : undefined;
        return { kind: "array", element: element ?? UNKNOWN, isReadonly: syntax.isReadonly, tuple };
      }
      case "ObjectType": {
        const type = lazyObject(name, () => this.objectMembers(syntax, scope));
        if (!this.unchecked.has(syntax)) this.unchecked.set(syntax, type);
        return type;
      }
      case "FunctionType": {
        const parameters = syntax.typeParameters.map((parameter) => ({ name: parameter }));
        const own = this.withParameters(parameters, scope);
        const params = syntax.params.map((param) => this.resolve(param, own));
        return { kind: "function", params, result: this.resolve(syntax.result, own) };
      }
      case "UnionType":
        return this.union(syntax, scope);
      case "IntersectionType": {
        const parts = syntax.parts.map(inner);
        const primitive = parts.find(({ kind }) => kind !== "object" && kind !== "unknown");
        return primitive ?? lazyObject(name, () => mergeMembers(parts));
      }
      case "IndexedType":
        return this.indexed(syntax, scope);
      case "TypeQuery":
        return this.query(syntax, scope);
      case "ComputedType":
        return UNKNOWN;
    }
  }

  private named({ path, span }: TypeName, scope: LexicalScope): NamedType | undefined {
    const [first, ...rest] = path;
    if (rest.length === 0) return this.names.type(first, span, scope);
    let holder = this.names.value(first, span, scope, true);
    let type: NamedType | undefined;
    for (const member of rest) {
      if (!holder) return undefined;
      const { binding, lookUpMember, declaredType } = holder;
      // `Mode.Idle` is as wide as its enum.
      if (binding.kind === "enum") return () => declaredType?.() ?? UNKNOWN;
      const meaning = lookUpMember?.(member);
      if (!meaning) {
        const message = `\`${binding.name}\` has no type \`${member}\`.`;
        const help = didYouMean(member, binding.members?.keys() ?? []);
        this.diagnostics.error("unknown-name", span, message, help);
      }
      [holder, type] = [meaning?.value, meaning?.type];
    }
    return type;
  }

  /** Literals are taken together, so that `-1 | 0 | 1` is an `i4` and not `i4 | u4`. */
  private union({ parts }: CombinedType, scope: LexicalScope): Type {
    const literals: bigint[] = [];
    const types: Type[] = [];
    for (const part of parts) {
      if (part.kind === "LiteralType" && typeof part.value === "bigint") literals.push(part.value);
      else types.push(this.resolve(part, scope));
    }
    return unite(literals.length > 0 ? [...types, integersFrom(literals)] : types);
  }

  private indexed({ object, index }: IndexedType, scope: LexicalScope): Type {
    const type = this.resolve(object, scope);
    this.resolve(index, scope);
    return memberType(type, index.kind === "LiteralType" ? String(index.value) : "") ?? UNKNOWN;
  }

  private query({ path, span }: TypeQuery, scope: LexicalScope): Type {
    const [first, ...rest] = path;
    const variable = first === "this" ? undefined : this.names.value(first, span, scope, true);
    if (!variable) return UNKNOWN;
    variable.isRead = true;
    let type = variable.binding.kind === "enum" ? undefined : variable.declaredType?.();
    for (const member of rest) type = type && memberType(type, member);
    return type ?? UNKNOWN;
  }

  private objectMembers({ bases, members }: ObjectTypeSyntax, scope: LexicalScope): Members {
    const fields = new Map<string, FieldType>();
    let otherFields: Type | undefined;
    for (const { name, type, isReadonly } of members) {
      if (name === undefined) otherFields = this.resolve(type, scope);
      else fields.set(name, { type: this.resolve(type, scope), isReadonly });
    }
    const inherited = bases.map((base) => this.resolve(base, scope));
    return mergeMembers([...inherited, { fields, otherFields }]);
  }

  private classMembers(node: ClassNode, scope: LexicalScope): Members {
    const fields = new Map<string, FieldType>();
    const { superclass, superTypeArguments } = node;
    const base = superclass?.kind === "Identifier" ? superclass.name : "";
    const baseType = scope.declaring(base, "types")?.meaningOf(base)?.type;
    const args = superTypeArguments.map(({ syntax }) => this.resolve(syntax, scope));
    const inherited = mergeMembers([baseType?.(args) ?? UNKNOWN]);
    const add = (name: string, isReadonly: boolean, annotation?: TypeAnnotation): void => {
      const type = annotation ? this.resolve(annotation.syntax, scope) : undefined;
      fields.set(name, { type: type ?? inherited.fields.get(name)?.type ?? UNKNOWN, isReadonly });
    };
    for (const member of node.members) {
      if (member.kind === "Field" && !member.isStatic && member.key.kind === "String")
        add(member.key.value, member.isReadonly, member.annotation);
      if (member.kind !== "Method") continue;
      for (const { property, target, annotation } of member.function.params)
        if (property && target.kind === "Identifier")
          add(target.name, property === "readonly", annotation);
    }
    return mergeMembers([inherited, { fields }]);
  }
}

/** The type of a field or element. `key` is "" if it is not known. */
export function memberType(type: Type, key: string): Type | undefined {
  if (type.kind === "object") return type.fields.get(key)?.type ?? type.otherFields;
  if (type.kind !== "array" || !/^\d*$/.test(key)) return undefined;
  return (key === "" ? undefined : type.tuple?.[Number(key)]) ?? type.element;
}
