// Turns the last pass into an IR program, with names for the debugger.

import type { BoardPart, ValueFormat } from "../../chip/debug-info.ts";
import { defaultMaskOptions, type MaskOptions, setMaskOption } from "../../chip/mask-options.ts";
import type { Part } from "../../chip/parts.ts";
import { type Declaration, type IrFunction, type IrProgram, MAX_BITS } from "../ir/ir.ts";
import { constantText } from "./code/text.ts";
import type { Cell } from "./state/cell.ts";
import type { Pass } from "./state/pass.ts";
import { absentOf } from "./values/content.ts";
import { isHeldByUser, nameOf } from "./values/naming.ts";
import { constantOf, type Static } from "./values/value.ts";

export interface Elaborated {
  readonly program: IrProgram;
  readonly part: Part;
  readonly options: MaskOptions;
  readonly parts: BoardPart[];
}

export function resultOf(
  pass: Pass,
  reset: IrFunction,
  interrupt: IrFunction | undefined,
): Elaborated {
  const tasks = [...pass.tasks].map(([coroutine, builder]) => {
    // A task that nothing starts has no body.
    builder.exit({ op: "return" }, { span: coroutine.span });
    builder.fn.name = coroutine.name;
    return builder.fn;
  });
  const functions = [
    reset,
    ...(interrupt ? [interrupt] : []),
    pass.initialiser.fn,
    ...tasks,
    ...pass.functions,
  ];
  const program: IrProgram = { reset, interrupt, functions, tasks: [], constants: [] };
  for (const cell of pass.cells) describeCell(pass, cell, program);
  const options = defaultMaskOptions();
  for (const [name, { value }] of pass.options)
    if (name !== "chip") setMaskOption(options, `${name}=${value}`);
  return { program, part: pass.build.part, options, parts: namedParts(pass) };
}

function describeCell(pass: Pass, cell: Cell, program: IrProgram): void {
  const { storage, seen, options } = cell;
  if (storage) {
    storage.name = fullName(cell);
    storage.shared = cell.isUsedByBothThreads;
    if (cell.keptAtReset)
      Object.assign(storage, { uninitialised: true, fixedAt: cell.keptAtReset.address });
    const isUnnamed = options.role === "result" || options.name === "argument";
    if (!isUnnamed && storage.type.bits <= MAX_BITS)
      storage.declaration = declarationOf(pass, cell);
    return;
  }
  const value = seen.kind === "one" ? constantOf(seen.value) : undefined;
  const isShown =
    !options.span.file.isLibrary && (options.role === "let" || options.role === "field");
  if (value !== undefined && isShown && (!options.within || nameOf(options.within) !== undefined))
    program.constants.push({ declaration: declarationOf(pass, cell), value });
}

function fullName({ options: { name, within, role } }: Cell): string {
  const outer = within && nameOf(within);
  if (role === "element") return outer ?? "array";
  if (role === "result") return `${name}.result`;
  if (outer === undefined) return name;
  return /^\d+$/.test(name) ? `${outer}[${name}]` : `${outer}.${name}`;
}

function declarationOf(pass: Pass, cell: Cell): Declaration {
  const { seen, type, storage, options } = cell;
  const isBoolean = seen.kind === "bool" || (seen.kind === "one" && seen.value.kind === "bool");
  let format: ValueFormat = isBoolean ? "boolean" : "number";
  if (type?.kind === "enum")
    format = { names: Object.fromEntries(pass.world.enumMembers(type.declaration).seen) };
  // `get` rather than `seen`, for the order in which the options were numbered.
  const content = cell.get(pass);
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
  return constantText(option) ?? ("id" in option ? nameOf(option) : undefined) ?? option.kind;
}

/** A part that no constant holds is called after its kind and first pin. */
function namedParts({ parts }: Pass): BoardPart[] {
  const taken = new Map<string, number>();
  return parts.map(({ owner, kind, pins, options }) => {
    const wanted = (isHeldByUser(owner) ? nameOf(owner) : undefined) ?? `${kind}${pins[0] ?? ""}`;
    const count = (taken.get(wanted) ?? 0) + 1;
    taken.set(wanted, count);
    return { kind, name: count === 1 ? wanted : `${wanted}${count}`, pins, options };
  });
}
