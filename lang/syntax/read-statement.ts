import type { Block, For, ForOf, Statement, SwitchCase } from "./ast.ts";
import { checkChain, joinSpans, type Cst } from "./cst.ts";
import { readDeclaration, readVariables } from "./read-declaration.ts";
import { readExpression, readOptional } from "./read-expression.ts";
import { toPattern } from "./read-pattern.ts";

/** Returns undefined for one that means nothing to the compiler, such as an overload signature. */
export function readStatement(node: Cst): Statement | undefined {
  if (node.rule === "Statement") return readStatement(node.first);
  const { span } = node;
  switch (node.rule) {
    case "ExpressionStatement":
      return { kind: "ExpressionStatement", span, expression: readExpression(node.first) };
    case "Block":
      return readBlock(node);
    case "Empty":
      return undefined;
    case "If":
      return readIf(node);
    case "While":
    case "DoWhile": {
      const [test, body] = [readExpression(node.get("Expression")), readBody(node)];
      return { kind: "While", span, test, body, testsLast: node.rule === "DoWhile" };
    }
    case "For":
      return readFor(node);
    case "ForEach":
      return readForEach(node);
    case "Switch": {
      const discriminant = readExpression(node.get("Expression"));
      const cases = readCases(node);
      return { kind: "Switch", span, discriminant, cases, functions: [], bindings: [] };
    }
    case "Jump":
      return {
        kind: node.has("break") ? "Break" : "Continue",
        span,
        label: node.find("name")?.text,
      };
    case "Return":
      return { kind: "Return", span, value: readOptional(node.find("Expression")) };
    case "Labelled":
      return { kind: "Labelled", span, label: node.first.text, body: readBody(node) };
    case "Try":
      return readTry(node);
    case "Throw":
      return node.first.refuse("throw");
    case "With":
      return node.first.refuse("with");
    case "Debugger":
      return node.first.refuse("debugger");
    case "Import":
    case "Export": {
      const keyword = node.get(node.rule.toLowerCase());
      const message = `\`${keyword.text}\` belongs at the top level of a file.`;
      return keyword.error(message, "Move it out of the braces.", "misplaced");
    }
    case "broken":
      node.reading.reportBroken(node, "Statement");
      return { kind: "Invalid", span };
    default:
      return readDeclaration(node);
  }
}

export function readBlock(node: Cst): Block {
  return block(node, readStatements(node.items("Statement", "broken")));
}

function block(node: Cst, body: Statement[]): Block {
  return { kind: "Block", span: node.span, body, functions: [], bindings: [] };
}

function readStatements(nodes: Iterable<Cst>): Statement[] {
  return Array.from(nodes, readStatement).filter((statement) => statement !== undefined);
}

/** The single statement that an `if`, a loop or a label governs. */
function readBody(parent: Cst): Statement {
  const node = parent.get("Statement");
  const body = readStatement(node) ?? block(node, []);
  if (!body.kind.endsWith("Declaration")) return body;
  node.error("A declaration cannot stand here alone.", "Put `{ }` around it.", "misplaced");
  return block(node, [body]);
}

function readTry(node: Cst): Statement {
  const [body, finaliser] = node.all("Block").map(readBlock);
  if (finaliser && !node.has("catch")) return { kind: "Try", span: node.span, body, finaliser };
  // The guarded block stays, so that its own mistakes are found in the same build.
  return block(node, [node.first.refuse("try"), body]);
}

function readIf(node: Cst): Statement {
  const branches = node.all("Branch");
  const tooLong = checkChain(branches, "`else if` branches");
  if (tooLong) return tooLong;
  const parts = branches.map((branch) => ({
    span: joinSpans(branch.span, node.span),
    test: readExpression(branch.get("Expression")),
    consequent: readBody(branch),
  }));
  let alternate = node.has("Else") ? readBody(node.last) : undefined;
  for (const part of parts.toReversed()) alternate = { kind: "If", ...part, alternate };
  return alternate!;
}

function readFor(node: Cst): For {
  const variables = node.find("Variables");
  const expression = readOptional(node.find("Expression"));
  return {
    kind: "For",
    span: node.span,
    init: variables
      ? readVariables(variables)
      : expression && { kind: "ExpressionStatement", span: expression.span, expression },
    test: readOptional(node.find("ForTest")),
    update: readOptional(node.find("ForUpdate")),
    body: readBody(node),
  };
}

function readForEach(node: Cst): Statement {
  if (node.has("in")) return node.get("in").refuse("forIn");
  if (node.has("await")) return node.get("await").refuse("forAwait");
  const head = readLoopVariable(node);
  const iterable = readExpression(node.get("Expression"));
  return { kind: "ForOf", span: node.span, ...head, iterable, body: readBody(node) };
}

function readLoopVariable(loop: Cst): Pick<ForOf, "declares" | "target"> {
  const node = loop.find("Variables");
  if (!node) return { target: toPattern(readExpression(loop.get("Operand")), loop.reading, false) };
  const { declares, declarators } = readVariables(node, true);
  const [{ target, annotation, init }] = declarators;
  if (declarators.length > 1 || annotation || init) {
    const help = "Write `for (const item of items)`. The variable has the type of the elements.";
    node.error("A `for...of` loop declares one variable, without type or value.", help);
  }
  return { declares, target };
}

function readCases(node: Cst): SwitchCase[] {
  let defaults = 0;
  return Array.from(node.items("Case"), (item) => {
    if (item.has("default") && ++defaults > 1)
      item.first.error("This `switch` already has a `default`.", "Merge the two.");
    const test = readOptional(item.find("CaseTest"));
    const body = readStatements(item.all("Statement", "broken"));
    return { kind: "Case", span: item.span, test, body };
  });
}
