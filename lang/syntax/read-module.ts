import type { Export, Identifier, Import, ModuleRequest, Statement } from "./ast.ts";
import type { Cst } from "./cst.ts";
import { readDeclaration } from "./read-declaration.ts";
import { readExpression } from "./read-expression.ts";
import { readModifiers } from "./read-function.ts";
import { readIdentifier, readString } from "./read-literal.ts";
import { namesOf } from "./read-pattern.ts";
import { readStatement } from "./read-statement.ts";

export interface ModuleParts {
  readonly requests: ModuleRequest[];
  readonly exports: Export[];
  readonly body: Statement[];
}

/** Adds one top-level statement to the module. */
export function readTopLevel(item: Cst, parts: ModuleParts): void {
  const node = item.rule === "Statement" ? item.first : item;
  if (node.rule === "Import") return void parts.requests.push(readImport(node));
  const statement = node.rule === "Export" ? readExport(node, parts) : readStatement(node);
  if (statement) parts.body.push(statement);
}

const nameAt = ({ span }: Cst, name: string): Identifier => ({ kind: "Identifier", span, name });

function readImport(node: Cst): ModuleRequest {
  const clause = node.find("ImportClause");
  const defaultName = clause?.find("name");
  const everything = clause?.find("Everything");
  const imports: Import[] = [];
  if (defaultName)
    imports.push({ imported: nameAt(defaultName, "default"), local: readIdentifier(defaultName) });
  if (everything?.has("as"))
    imports.push({ imported: nameAt(everything, "*"), local: readIdentifier(everything.last) });
  else everything?.error("`import *` needs a name.", "Write `import * as name from ...`.");
  for (const [imported, local] of readSpecifiers(clause)) imports.push({ imported, local });
  const isTypeOnly = node.has("type") || (!defaultName && takesOnlyTypes(clause));
  return { ...readFrom(node.get("From")), isTypeOnly, imports };
}

function readFrom(node: Cst): ModuleRequest {
  node.find("ObjectLiteral")?.refuse("importAttributes");
  const specifier = readString(node.first);
  return { specifier, isTypeOnly: false, imports: [], reexports: [], reexportsAll: false };
}

function specifiersOf(parent: Cst | undefined): Cst[] {
  return [...(parent?.find("Specifiers")?.items("Specifier") ?? [])];
}

/** Each name in `{ a, b as c }`, with what it becomes. */
function readSpecifiers(parent: Cst | undefined): [Identifier, Identifier][] {
  return specifiersOf(parent).map((specifier) => {
    const [name, alias = name] = specifier.all("word", "string");
    return [readIdentifier(name), readIdentifier(alias)];
  });
}

function takesOnlyTypes(parent: Cst | undefined): boolean {
  const specifiers = specifiersOf(parent);
  return specifiers.length > 0 && specifiers.every((specifier) => specifier.has("type"));
}

function readExport(parent: Cst, parts: ModuleParts): Statement | undefined {
  readModifiers(parent, []);
  const node = parent.last;
  if (node.rule === "ExportAssign") return parent.refuse("exportAssign");
  if (node.rule === "ExportList") return void readExportList(node, parts);
  const isDefault = node.rule === "ExportDefault";
  const statement = isDefault ? readDefault(node) : readDeclaration(node.first);
  for (const { span, name } of statement ? declaredNames(statement) : []) {
    const local: Identifier = { kind: "Identifier", span, name };
    parts.exports.push({ local, exported: isDefault ? "default" : name });
  }
  return statement;
}

function readExportList(node: Cst, parts: ModuleParts): void {
  const list = readSpecifiers(node).map(([local, { name }]) => ({ local, exported: name }));
  const everything = node.find("Everything");
  if (everything?.has("as"))
    list.push({ local: nameAt(everything, "*"), exported: readIdentifier(everything.last).name });
  const from = node.find("From");
  if (from) {
    const isTypeOnly = node.has("type") || takesOnlyTypes(node);
    const reexportsAll = everything?.has("as") === false;
    parts.requests.push({ ...readFrom(from), isTypeOnly, reexports: list, reexportsAll });
  } else if (everything) everything.error("`export *` needs `from` and a file.");
  else for (const entry of list) parts.exports.push(entry);
}

function readDefault(node: Cst): Statement | undefined {
  const target = nameAt(node.first, "default");
  if (node.last.rule !== "DefaultValue") return readDeclaration(node.last, target);
  const { span } = node;
  const init = readExpression(node.last.first);
  const declarators = [{ kind: "Declarator", span, target, init } as const];
  return { kind: "VariableDeclaration", span, declares: "const", declarators };
}

function declaredNames(statement: Statement): Identifier[] {
  if (statement.kind === "VariableDeclaration")
    return statement.declarators.flatMap(({ target }) => namesOf(target));
  return "id" in statement ? [statement.id] : [];
}
