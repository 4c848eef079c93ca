// Which instance of a function a call goes to.

import type { Type } from "../../../lang/types.ts";
import type { Frame } from "../state/frame.ts";
import { Instance, type Invocation, takesThis } from "../state/instance.ts";
import { countCopies } from "../state/obstacles.ts";
import { idOf } from "../state/scope.ts";
import type { Closure } from "../values/entities.ts";
import { isEntity, NOTHING, type Value } from "../values/value.ts";

/** Numbers and run-time choices are passed at run time; everything else picks the instance. */
export function signatureOf(
  closure: Closure,
  { args, self, typeArguments = [] }: Invocation,
): string {
  const { params } = closure.node;
  const taken = params.at(-1)?.rest ? args : params.map((_, at) => args[at] ?? NOTHING);
  const keys = taken.map(argumentKey).concat(typeArguments.map(typeKey));
  return `${closure.id} ${takesThis(closure) && self ? argumentKey(self) : ""}(${keys.join()})`;
}

function argumentKey(value: Value): string {
  if (value.kind === "string" || value.kind === "fraction") return JSON.stringify(value.value);
  if (value.kind === "native") return `${idOf(value)}`;
  if (value.kind === "maybe") return `maybe ${value.present.kind}`;
  return isEntity(value) ? `${value.id}` : value.kind;
}

function typeKey(type: Type): string {
  return type.kind === "int" || type.kind === "enum" ? type.name : type.kind;
}

/** The instance for this call, made if need be. */
export function instanceFor(
  frame: Frame,
  closure: Closure,
  base: string,
  invocation: Invocation,
): Instance {
  const { walk } = frame;
  const { site, use } = invocation;
  const isCopied = walk.build.shape.copied.has(closure.node);
  let key = base;
  let instance = closure.instances.get(key);
  if (instance?.returnsCall && instance.use !== use)
    instance = closure.instances.get((key += ` ${use}`));
  if (instance && instance.site !== site) {
    if (isCopied) instance = closure.instances.get((key += ` @${site}`));
    else walk.world.calledTwice.add(closure.node);
  }
  if (!instance) closure.instances.set(key, (instance = new Instance(closure, site, use)));
  if (instance.walk !== walk) countCopies(frame, closure.node.span);
  if (isCopied) instance.scope.rounds = frame.scope.rounds;
  instance.adopt(invocation);
  return instance;
}
