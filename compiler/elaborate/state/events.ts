// What happens to references, noted beside the IR for `lifetime/` to check. The IR itself does not
// show it, since a reference that can mean only one thing takes no RAM and no instruction.

import type { Span } from "../../../lang/source.ts";
import type { IrFunction } from "../../ir/ir.ts";
import type { Entity, Records } from "../values/entities.ts";
import type { Value } from "../values/value.ts";
import type { Cell } from "./cell.ts";
import type { Coroutine } from "./coroutine.ts";
import type { Frame } from "./frame.ts";
import type { Obstacles } from "./obstacles.ts";

/** What has one place, however often the code that makes it runs. */
export type Storage = Entity | Cell | Records;

/** What can refer to storage: a cell, a value in the middle of an expression, or a waiting task. */
export type Holder = Cell | Coroutine | { readonly kind: "operand"; readonly span: Span };

export interface Making {
  readonly kind: "make";
  readonly storage: Storage;
  readonly span: Span;
  readonly obstacles: Obstacles | undefined;
  /** It is an assignment that copies a record's fields over those of the one before. */
  readonly isOverwrite?: boolean;
  /** Another event stands for it. */
  isCancelled?: boolean;
}

export type LifetimeEvent =
  /** The storage starts a new life. Whatever still refers to it would see the new one. */
  | Making
  /** The fields of `source` are copied to `target`. In JavaScript the two would now be one. */
  | { readonly kind: "copy"; readonly source: Value; readonly target: Storage; readonly span: Span }
  | {
      readonly kind: "hold";
      readonly holder: Holder;
      readonly held: Value | Cell;
      /** False for one element of an array, whose others hold what they held. */
      readonly replaces: boolean;
      readonly coroutine: Coroutine | undefined;
    }
  | { readonly kind: "use"; readonly holder: Holder; readonly span: Span }
  | { readonly kind: "call"; readonly callee: IrFunction; readonly span: Span }
  | {
      readonly kind: "start" | "resume" | "stop";
      readonly coroutine: Coroutine;
      readonly span: Span;
    };

/** Numbers, booleans and strings refer to nothing. Undefined counts, since it replaces a reference. */
export function mayRefer({ kind }: Value): boolean {
  return (
    kind !== "int" && kind !== "bool" && kind !== "maybe" && kind !== "string" && kind !== "text"
  );
}

export function noteMaking(
  frame: Frame,
  storage: Storage,
  span: Span,
  obstacles: Obstacles | undefined,
): Making {
  const event: Making = { kind: "make", storage, span, obstacles };
  if (obstacles) frame.builder.note(event);
  return event;
}

export function noteHold(
  frame: Frame,
  holder: Holder,
  held: Value | Cell,
  replaces: boolean = true,
  coroutine: Coroutine | undefined = frame.coroutine,
): void {
  if (!frame.isEvaluating && (held.kind === "cell" || mayRefer(held)))
    frame.builder.note({ kind: "hold", holder, held, replaces, coroutine });
}

/** What is read while a constant is worked out counts as read where that constant is needed. */
export function noteUse(frame: Frame, holder: Holder, span: Span): void {
  let reader = frame;
  while (reader.isEvaluating && reader.parent) reader = reader.parent;
  reader.builder.note({ kind: "use", holder, span: frame.blame(span) });
}

const NO_USE = (): void => {};

/**
 * For values that wait while other code runs, as a first argument waits for the second. Call the
 * result wherever they are then used.
 */
export function keepAlive(frame: Frame, values: readonly Value[], span: Span): () => void {
  if (frame.isEvaluating || !values.some(mayRefer)) return NO_USE;
  const holder: Holder = { kind: "operand", span: frame.blame(span) };
  values.filter(mayRefer).forEach((value, at) => noteHold(frame, holder, value, at === 0));
  return () => noteUse(frame, holder, span);
}
