// One walk over all the code that can run.

import type { Span } from "../../lang/source.ts";
import type { IrFunction } from "../ir/ir.ts";
import { callValue } from "./code/calls.ts";
import { evaluate } from "./code/expressions.ts";
import { execute, executeAll } from "./code/statements.ts";
import { enterBlock, readBinding } from "./code/variables.ts";
import { inlineAssembly } from "./intrinsics/assembly.ts";
import { handleOf } from "./intrinsics/coroutines.ts";
import { builtInMethod, findIntrinsic } from "./intrinsics/index.ts";
import { Coroutine } from "./state/coroutine.ts";
import { Frame } from "./state/frame.ts";
import { invocationAt } from "./state/instance.ts";
import type { Interpreter, Walk } from "./state/walk.ts";
import { string, type Value } from "./values/value.ts";

export const INTERPRETER: Interpreter = {
  evaluate,
  execute,
  call: callValue,
  assembly: inlineAssembly,
  intrinsic: findIntrinsic,
  builtInMethod,
};

export interface Walked {
  readonly walk: Walk;
  readonly reset: IrFunction;
  readonly interrupt?: IrFunction;
}

export function walkProgram(walk: Walk): Walked {
  const { world, initialiser } = walk;
  const { modules, boot, entry } = walk.build.program;
  const { scope } = world;
  const span: Span = { file: entry.file, start: 0, end: 0 };
  const main = scope.once("main", () => new Coroutine([string("main")], span));
  const { body } = main.in(walk);
  const frames = modules.map(({ file }) => {
    const common = { scope, origin: { span: { file, start: 0, end: 0 } }, isSetup: true };
    return file.isLibrary
      ? new Frame(walk, { ...common, builder: initialiser, thread: "masked" })
      : new Frame(walk, { ...common, builder: body, thread: "main", coroutine: main });
  });
  modules.forEach((module, at) => enterBlock(frames[at], module));
  modules.forEach((module, at) => executeAll(frames[at], module.body));
  const inLibrary = { span: initialiser.fn.span };
  body.exit({ op: "return" }, inLibrary);

  const entryPoint = (kind: "reset" | "interrupt", name: string, args: Value[]): IrFunction => {
    const binding = boot?.exports.get(name);
    const at = binding?.span ?? span;
    const builder = walk.builder(kind, kind, at);
    const thread = kind === "reset" ? "main" : "interrupt";
    const frame = new Frame(walk, { builder, scope, thread, origin: { span: at } });
    if (kind === "reset") frame.emit({ op: "call", callee: initialiser.fn, args: [] });
    if (binding)
      frame.call(readBinding(frame, binding, at), invocationAt(frame, at, args, "discard"));
    frame.exit({ op: kind === "reset" ? "unreachable" : "return" });
    return builder.fn;
  };
  const reset = entryPoint("reset", "boot", [handleOf(main)]);
  const interrupt = world.usesInterrupts.get(walk)
    ? entryPoint("interrupt", "interrupt", [])
    : undefined;
  initialiser.exit({ op: "return" }, { span: reset.span });
  for (const hook of walk.hooks) hook.exit({ op: "return" }, inLibrary);
  for (const [coroutine, code] of walk.coroutines) {
    // A task that nothing starts has no body.
    code.body.exit({ op: "return" }, { span: coroutine.span });
    // Telling a race that nobody waits for any more does no harm, however old its members are.
    code.onEnd.events.clear();
  }
  return { walk, reset, interrupt };
}
