// Turns the last walk into an IR program, with names for the debugger.

import type { BoardPart, ValueFormat } from "../../chip/debug-info.ts";
import { defaultMaskOptions, type MaskOptions, setMaskOption } from "../../chip/mask-options.ts";
import type { Part } from "../../chip/parts.ts";
import { type Declaration, type IrFunction, type IrProgram, MAX_BITS } from "../ir/ir.ts";
import { isUsedByBothThreads } from "./emit/storage.ts";
import type { Cell } from "./state/cell.ts";
import type { Walk } from "./state/walk.ts";
import { absentOf } from "./values/content.ts";
import { isHeldByUser, nameOf, writtenName } from "./values/naming.ts";
import { constantOf, constantText, isEntity, type Static } from "./values/value.ts";
import type { Walked } from "./walk-program.ts";

export interface Elaborated {
  readonly program: IrProgram;
  readonly part: Part;
  readonly options: MaskOptions;
  readonly parts: BoardPart[];
  /** Building it again with `savesRam` would take less RAM. */
  readonly couldSaveRam: boolean;
}

export function resultOf({ walk, reset, interrupt }: Walked): Elaborated {
  for (const [coroutine, { body }] of walk.coroutines) body.fn.name = coroutine.name;
  const functions = withoutEmptyHooks(walk, reset, interrupt);
  const program: IrProgram = { reset, interrupt, functions, tasks: [], constants: [] };
  for (const cell of walk.cells) describeCell(walk, cell, program);
  const options = defaultMaskOptions();
  for (const [name, { value }] of walk.options)
    if (name !== "chip") setMaskOption(options, `${name}=${value}`);
  const { part, couldSaveRam } = walk.build;
  return { program, part, options, parts: namedParts(walk), couldSaveRam };
}

/** The entry points come first. */
function withoutEmptyHooks(walk: Walk, ...entries: (IrFunction | undefined)[]): IrFunction[] {
  const isEmpty = ({ blocks }: IrFunction): boolean =>
    blocks.length === 1 && blocks[0].instructions.length === 0;
  const empty = new Set([...walk.hooks].map(({ fn }) => fn).filter(isEmpty));
  const functions = [
    ...new Set([...entries.filter((fn) => fn !== undefined), ...walk.builders.keys()]),
  ];
  for (const { blocks } of functions)
    for (const block of blocks)
      block.instructions = block.instructions.filter(
        (step) => step.op !== "call" || !empty.has(step.callee),
      );
  return functions.filter((fn) => !empty.has(fn));
}

function describeCell(walk: Walk, cell: Cell, program: IrProgram): void {
  const { seen, options } = cell;
  const { storage } = cell.use;
  if (storage) {
    storage.name = fullName(cell);
    storage.shared = isUsedByBothThreads(cell);
    if (cell.keptAtReset)
      Object.assign(storage, { uninitialised: true, fixedAt: cell.keptAtReset.address });
    if (!options.isHidden && storage.type.bits <= MAX_BITS)
      storage.declaration = declarationOf(walk, cell);
    return;
  }
  const value = seen.kind === "one" ? constantOf(seen.value) : undefined;
  const isShown =
    !options.span.file.isLibrary &&
    !options.isHidden &&
    (options.role === "let" || options.role === "field");
  if (value !== undefined && isShown && (!options.within || nameOf(options.within) !== undefined))
    program.constants.push({ declaration: declarationOf(walk, cell), value });
}

function fullName({ options }: Cell): string {
  const { within, role } = options;
  const name = writtenName(options.name);
  const outer = within && nameOf(within);
  if (role === "element") return outer ?? "array";
  if (role === "result") return `${name}.result`;
  if (outer === undefined) return name;
  return /^\d+$/.test(name) ? `${outer}[${name}]` : `${outer}.${name}`;
}

function declarationOf(walk: Walk, cell: Cell): Declaration {
  const { seen, options } = cell;
  const { storage } = cell.use;
  const type = cell.type?.kind === "int" ? cell.type : (cell.memberOf ?? cell.type);
  const isBoolean = seen.kind === "bool" || (seen.kind === "one" && seen.value.kind === "bool");
  let format: ValueFormat = isBoolean ? "boolean" : "number";
  if (type?.kind === "enum")
    format = { names: Object.fromEntries(walk.world.enumMembers(type.declaration).seen) };
  // `get` rather than `seen`, for the order in which the options were numbered.
  const content = cell.get(walk);
  if (content.kind === "options")
    format = { names: Object.fromEntries(content.options.map(titleOf).entries()) };
  if (content.kind === "maybe")
    format = { names: { [`${absentOf(content.present)}`]: "undefined" } };
  const element = isBoolean
    ? "boolean"
    : type && "name" in type
      ? type.name
      : content.kind === "options"
        ? "reference"
        : "number";
  const typeText = storage?.kind === "array" ? `${element}[${storage.length}]` : element;
  const { span, owner, scope } = options;
  return { span, name: fullName(cell), typeText, format, owner, scope };
}

function titleOf(option: Static): string {
  return constantText(option) ?? (isEntity(option) ? nameOf(option) : undefined) ?? option.kind;
}

/** A part that no constant holds is called after its kind and first pin. */
function namedParts({ parts }: Walk): BoardPart[] {
  const taken = new Map<string, number>();
  return parts.map(({ owner, kind, pins, options }) => {
    const wanted = (isHeldByUser(owner) ? nameOf(owner) : undefined) ?? `${kind}${pins[0] ?? ""}`;
    const count = (taken.get(wanted) ?? 0) + 1;
    taken.set(wanted, count);
    return { kind, name: count === 1 ? wanted : `${wanted}${count}`, pins, options };
  });
}
