// Compares the declarations that editors see (stdlib/*-api.d.ts) with the library behind them.
// `tsc` alone cannot: to it, a function may stand for one with more parameters, and an optional
// field that nothing reads is no mistake.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API, SymbolFlags } from "typescript/sync";

const isDeclaration = (path) => path.endsWith("-api.d.ts");
const nodeOf = (symbol) => symbol.declarations[0]?.resolve();
const isOptional = (node) => Boolean(node.questionToken ?? node.initializer);

/** The nodes of one kind inside `node`, without looking into those for which `skips` holds. */
function descendants(node, kind, skips = (_child) => false, found = []) {
  node.forEachChild((child) => {
    if (child.kind === kind) found.push(child);
    if (!skips(child)) descendants(child, kind, skips, found);
  });
  return found;
}

/** The values of an annotation such as `u8`, which the checker knows only as `number`. */
function rangeOf(annotation) {
  const [, sign, bits] = /^([ui])(\d+)$/.exec(annotation?.getText() ?? "") ?? [];
  if (!sign) return undefined;
  return sign === "u" ? [0, 2 ** bits - 1] : [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1];
}

class Comparison {
  readonly differences = new Set<string>();
  /** Each field of an options object that the library takes, by "Type.field". */
  readonly options = new Map();
  /** The number of parameters of each declared name that the library does not export. */
  readonly notExported = new Map();
  private readonly checker;
  private readonly compared = new Set();

  constructor(program, paths) {
    const checker = (this.checker = program.getProject().checker);
    const index = program.getSourceFile(paths.find((path) => /stdlib.index\.ts$/.test(path)));
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(index));
    const unmatched = new Map(exports.map((symbol) => [symbol.name, symbol]));
    const names = paths
      .filter(isDeclaration)
      .flatMap((path) => [...readFileSync(path, "utf8").matchAll(/^declare \w+ (\w+)/gm)]);
    for (const name of new Set(names.map((match) => match[1]))) {
      const declared = checker.getTypeOfSymbol(checker.resolveName(name, SymbolFlags.Value, index));
      const exported = unmatched.get(name);
      unmatched.delete(name);
      if (exported) this.given(name, declared, this.typeBehind(checker.getAliasedSymbol(exported)));
      else this.notExported.set(name, declared.getCallSignatures()[0]?.parameters.length);
    }
    for (const name of unmatched.keys()) this.differences.add(`${name} is not declared`);
    for (const [name, { isDeclared }] of this.options)
      if (!isDeclared) this.differences.add(`${name} is not declared`);
    const modules = paths.filter((path) => !path.endsWith(".d.ts"));
    this.noteReads(modules.map((path) => program.getSourceFile(path)));
  }

  /** The type of a constant's value, which its annotation would hide. */
  private typeBehind(symbol) {
    const { initializer } = nodeOf(symbol) ?? {};
    const { checker } = this;
    return initializer ? checker.getTypeAtLocation(initializer) : checker.getTypeOfSymbol(symbol);
  }

  /** Something that the library gives the program: a function, a part or a result. */
  private given(path, declared, actual) {
    const pair = `${declared.id} ${actual.id}`;
    if (declared === actual || this.compared.has(pair)) return;
    const { checker } = this;
    const [signature] = declared.getCallSignatures();
    if (!signature && !this.isOurObject(declared)) {
      if (!checker.isTypeAssignableTo(actual, declared)) this.mismatch(path, declared, actual);
      return;
    }
    this.compared.add(pair);
    if (signature) return this.function(path, signature, actual.getCallSignatures()[0]);
    for (const member of declared.getProperties()) {
      const [name, found] = [`${path}.${member.name}`, actual.getProperty(member.name)];
      if (found) this.given(name, checker.getTypeOfSymbol(member), this.typeBehind(found));
      else this.differences.add(`${name} is not in the library`);
    }
  }

  private function(path, declared, actual) {
    if (!actual) return void this.differences.add(`${path} is not a function in the library`);
    const { checker } = this;
    const [wanted, taken] = [declared.getParameters(), actual.getParameters()];
    for (const { name } of wanted.slice(taken.length))
      this.differences.add(`${path}(${name}) is not in the library`);
    for (const { name } of taken.slice(wanted.length))
      this.differences.add(`${path}(${name}) is not declared`);
    wanted.slice(0, taken.length).forEach((parameter, at) => {
      const name = `${path}(${parameter.name})`;
      const [ours, theirs] = [nodeOf(parameter), nodeOf(taken[at])];
      if (isOptional(ours) !== isOptional(theirs))
        this.differences.add(`${name} is optional on one side only`);
      this.fits(name, ours.type, theirs.type);
      this.taken(name, checker.getTypeOfSymbol(parameter), checker.getTypeOfSymbol(taken[at]));
    });

    const implementation = actual.declaration.resolve();
    this.fits(`${path}()`, implementation.type, declared.declaration.resolve().type);
    const result = declared.getReturnType();
    this.given(`${path}()`, result, actual.getReturnType());
    if (!this.isOurObject(result)) return;
    // A part's class hides behind the interface that its maker is annotated with.
    const returns = descendants(implementation, SyntaxKind.ReturnStatement, (it) => it.parameters);
    for (const { expression } of returns)
      this.given(`${path}()`, result, checker.getTypeAtLocation(expression));
  }

  /** Something that the program hands to the library. */
  private taken(path, maybeDeclared, maybeActual) {
    const { checker } = this;
    const [declared, actual] = [maybeDeclared, maybeActual].map((it) => it.getNonNullableType());
    if (checker.isArrayType(declared) && checker.isArrayType(actual))
      return this.taken(path, ...[declared, actual].map((it) => checker.getTypeArguments(it)[0]));
    if (!this.isOurObject(declared)) {
      if (!checker.isTypeAssignableTo(declared, actual)) this.mismatch(path, declared, actual);
      return;
    }
    const fields = declared.getProperties();
    if (!fields.some(({ flags }) => flags & SymbolFlags.Optional)) {
      // A pin or a voice: the library knows more of it than the program does.
      if (!checker.isTypeAssignableTo(actual, declared)) this.mismatch(path, declared, actual);
      return;
    }
    for (const field of fields) {
      const [name, found] = [`${path}.${field.name}`, actual.getProperty(field.name)];
      if (found) this.taken(name, checker.getTypeOfSymbol(field), checker.getTypeOfSymbol(found));
      else this.differences.add(`${name} is not in the library`);
    }
    // Two functions may share a type of the library's, and each declare some of its fields.
    const { name } = actual.getSymbol();
    const owner = name.startsWith("__") ? path : name;
    for (const field of actual.getProperties()) {
      const key = `${owner}.${field.name}`;
      const isDeclared =
        this.options.get(key)?.isDeclared || declared.getProperty(field.name) !== undefined;
      this.options.set(key, { owner, name: field.name, node: nodeOf(field), isDeclared });
    }
  }

  /** Marks each option that one of the modules reads. */
  private noteReads(modules) {
    const fields = [...this.options.values()];
    const accesses = modules
      .flatMap((file) => descendants(file, SyntaxKind.PropertyAccessExpression))
      .filter(({ name }) => fields.some((field) => field.name === name.text))
      .map(({ name }) => this.checker.getSymbolAtLocation(name));
    const unpacked = modules
      .flatMap((file) => descendants(file, SyntaxKind.ObjectBindingPattern))
      .flatMap((pattern) => {
        const type = this.checker.getTypeAtLocation(pattern);
        return pattern.elements.map((it) => type.getProperty((it.propertyName ?? it.name).text));
      });
    const read = new Set([...accesses, ...unpacked].map((symbol) => symbol && nodeOf(symbol)));
    for (const field of fields) field.isRead = read.has(field.node);
  }

  private isOurObject(type) {
    if (!type.isObjectType() || type.getCallSignatures().length > 0) return false;
    // `Record` and `Readonly` are declared by TypeScript, but their members are ours.
    if (type.isMappedType()) return true;
    return type.getSymbol()?.declarations.some(({ path }) => isDeclaration(path)) ?? false;
  }

  private fits(path, from, to) {
    const [inner, outer] = [rangeOf(from), rangeOf(to)];
    if (inner && outer && (inner[0] < outer[0] || inner[1] > outer[1]))
      this.differences.add(`${path}: ${from.getText()} does not fit ${to.getText()}`);
  }

  private mismatch(path, declared, actual) {
    const [ours, theirs] = [declared, actual].map((type) => this.checker.typeToString(type));
    // Each side has type parameters of its own, which match if they are spelled alike.
    if (ours === theirs && /\b[A-Z]\b/.test(ours)) return;
    this.differences.add(`${path} is declared as ${ours}, but is ${theirs} in the library`);
  }
}

export function compareWithDeclarations(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => join(folder, path));
  const api = new API({ cwd: folder });
  try {
    const config = join(folder, "tsconfig.json");
    const { program } = api.createSnapshot({ openProjects: [config] }).getProjects()[0];
    return new Comparison(program, paths);
  } finally {
    api.close();
  }
}
