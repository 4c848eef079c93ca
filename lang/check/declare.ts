import type { Diagnostics } from "../diagnostics.ts";
import type { Span } from "../source.ts";
import type { Identifier, Scope, Statement, TypeDeclaration } from "../syntax/ast.ts";
import type { VariableDeclaration } from "../syntax/ast.ts";
import { namesOf } from "../syntax/read-pattern.ts";
import type { Type } from "../types.ts";
import type { Binding } from "./program.ts";
import type { TypeResolver } from "./resolve-type.ts";
import type { LexicalScope, NamedType, Variable } from "./scope.ts";

/** Enters the names that a scope declares, before any of its code is looked at. */
export class Declarer {
  constructor(
    private readonly types: TypeResolver,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Declares what `statements` declare directly, and lists it in `node`. */
  hoist(statements: readonly Statement[], scope: LexicalScope, node: Scope): void {
    const interfaces = new Map<string, TypeDeclaration[]>();
    for (const statement of statements) {
      switch (statement.kind) {
        case "VariableDeclaration":
          for (const { binding } of this.variables(statement, scope)) node.bindings.push(binding);
          break;
        case "FunctionDeclaration": {
          const { id, function: declared } = statement;
          const variable = this.value(id, "function", scope, { function: declared });
          variable.isReady = true;
          if (declared.id) declared.id.binding = variable.binding;
          node.bindings.push(variable.binding);
          node.functions.push(declared);
          break;
        }
        case "ClassDeclaration": {
          const { id, class: declared } = statement;
          const { binding } = this.value(id, "class", scope);
          if (declared.id) declared.id.binding = binding;
          node.bindings.push(binding);
          this.type(id, this.types.instances(declared, id.name, scope), scope);
          break;
        }
        case "EnumDeclaration": {
          const type: Type = { kind: "enum", name: statement.id.name, declaration: statement };
          const variable = this.value(statement.id, "enum", scope);
          variable.declaredType = () => type;
          node.bindings.push(variable.binding);
          this.type(statement.id, () => type, scope);
          break;
        }
        case "TypeDeclaration": {
          const { id, isInterface } = statement;
          const earlier = isInterface ? interfaces.get(id.name) : undefined;
          const declarations = earlier ?? [];
          declarations.push(statement);
          if (isInterface) interfaces.set(id.name, declarations);
          if (!earlier) this.type(id, this.types.declared(declarations, scope), scope);
          break;
        }
      }
    }
  }

  variables({ declares, declarators }: VariableDeclaration, scope: LexicalScope): Variable[] {
    return declarators.flatMap(({ target, annotation }) =>
      namesOf(target).map((id) =>
        this.value(id, declares, scope, id === target ? { annotation } : {}),
      ),
    );
  }

  value(
    id: Identifier,
    kind: Binding["kind"],
    scope: LexicalScope,
    details: Pick<Binding, "function" | "annotation"> = {},
  ): Variable {
    const { name, span } = id;
    const { module, frame } = scope;
    const binding: Binding = {
      kind,
      name,
      span,
      module,
      owner: frame.function,
      ...details,
      isReassigned: false,
      isCaptured: false,
    };
    id.binding = binding;
    const variable: Variable = { binding, frame, isReady: false, isRead: false };
    const earlier = scope.values.get(name);
    if (earlier) this.duplicate(name, span, earlier.binding.span);
    else scope.values.set(name, variable);
    return variable;
  }

  duplicate(name: string, span: Span, earlier?: Span): void {
    const notes = earlier && [{ message: "The other declaration is here.", span: earlier }];
    const help = "Rename one of them. To change a variable, write `name = value` without `let`.";
    this.diagnostics.error("duplicate-name", span, `\`${name}\` is declared twice.`, help, notes);
  }

  private type(id: Identifier, type: NamedType, scope: LexicalScope): void {
    if (scope.types.has(id.name)) this.duplicate(id.name, id.span, valueSpan(id, scope));
    else scope.types.set(id.name, type);
  }
}

/** A class or enum that is declared twice clashes as a value too, and that is the same error. */
function valueSpan(id: Identifier, scope: LexicalScope): Span | undefined {
  const span = scope.values.get(id.name)?.binding.span;
  return span === id.span ? undefined : span;
}
