import type { If, Statement } from "../../../lang/syntax/ast.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { defineClass } from "./classes.ts";
import { branchOn } from "./conditions.ts";
import { enumDeclaration, variableDeclaration } from "./declarations.ts";
import { forOfLoop } from "./for-of.ts";
import { jumpStatement, returnStatement } from "./jumps.ts";
import { forLoop, whileLoop } from "./loops.ts";
import { switchStatement } from "./switch.ts";
import { tryStatement } from "./try.ts";
import { enterBlock } from "./variables.ts";

export function executeAll(frame: Frame, statements: readonly Statement[]): void {
  for (const statement of statements) execute(frame, statement);
}

/** Code that cannot be reached is passed over, so it links nothing. */
export function execute(frame: Frame, node: Statement): void {
  if (!frame.builder.isReachable) return;
  if (frame.isEvaluating && --frame.walk.stepsLeft <= 0) throw new NotConstant();
  if (node.kind !== "Block") frame.at((frame.statement = node.span));
  switch (node.kind) {
    case "Invalid":
    case "FunctionDeclaration":
    case "TypeDeclaration":
      return;
    case "VariableDeclaration":
      return variableDeclaration(frame, node);
    case "EnumDeclaration":
      return enumDeclaration(frame, node);
    case "ClassDeclaration":
      return void defineClass(frame, node.class, node.id);
    case "ExpressionStatement":
      return void frame.evaluate(node.expression, undefined, "discard");
    case "Block":
      enterBlock(frame, node);
      return executeAll(frame, node.body);
    case "If":
      return ifStatement(frame, node);
    case "Switch":
      return switchStatement(frame, node);
    case "While":
      return whileLoop(frame, node);
    case "For":
      return forLoop(frame, node);
    case "ForOf":
      return forOfLoop(frame, node);
    case "Try":
      return tryStatement(frame, node);
    case "Labelled": {
      const breakTo = frame.builder.block(`after_${node.label}`);
      frame.within({ node, breakTo }, () => execute(frame, node.body));
      return frame.place(breakTo);
    }
    case "Break":
    case "Continue":
      return jumpStatement(frame, node);
    case "Return":
      return returnStatement(frame, node.value, node.span);
  }
}

function ifStatement(frame: Frame, { test, consequent, alternate }: If): void {
  const { builder } = frame;
  const [yes, no, done] = [builder.block("then"), builder.block("else"), builder.block("endif")];
  branchOn(frame, test, yes, no);
  frame.within({ isConditional: builder.isReached(yes) && builder.isReached(no) }, () => {
    frame.place(yes);
    execute(frame, consequent);
    frame.jump(done);
    frame.place(no);
    if (alternate) execute(frame, alternate);
  });
  frame.place(done);
}
