// Inline assembly: the operands of an `asm` template.

import { findInstruction } from "../../../chip/instructions.ts";
import type { Expression, TaggedTemplate } from "../../../lang/syntax/ast.ts";
import { NUMBER } from "../../../lang/types.ts";
import { BOOLEAN, type Operand, type RamArray } from "../../ir/ir.ts";
import { rangeOfType } from "../../ir/ranges.ts";
import { placeOf } from "../code/targets.ts";
import { ramOf } from "../data/elements.ts";
import { fieldOf } from "../data/objects.ts";
import { admit, readCell } from "../emit/cells.ts";
import { intTypeOf } from "../emit/conversion.ts";
import { isSharedCell, variableOf } from "../emit/storage.ts";
import type { Cell } from "../state/cell.ts";
import type { Frame } from "../state/frame.ts";
import type { Native, Place } from "../values/entities.ts";
import {
  type BoolValue,
  describe,
  type IntValue,
  INVALID,
  isScalar,
  NOTHING,
  runtimeInt,
  type Value,
} from "../values/value.ts";

export const ASM: Native = { kind: "native", name: "asm" };

export function inlineAssembly(frame: Frame, { tag, template, span }: TaggedTemplate): Value {
  const callee = frame.evaluate(tag);
  if (callee.kind === "unknown") return callee;
  if (callee !== ASM)
    return frame.error(
      "unsupported",
      tag.span,
      "only `asm` can tag a template, since the NY6 has no run-time strings",
      "Call the function with its arguments in brackets.",
    );
  const copies: Copy[] = [];
  const text = template.texts.map(({ value }) => value);
  const operands = template.expressions.map((node, at) =>
    assemblyOperand(frame, node, writesOperand(text[at]), copies),
  );
  if (operands.includes(undefined)) return INVALID;
  frame.emit({ op: "asm", text, operands: operands as (Operand | RamArray)[], span });
  for (const { place, value } of copies) place.write(value, span);
  return NOTHING;
}

/** Whether the text ends in an instruction that changes the nibble that comes next. */
function writesOperand(text: string): boolean {
  const mnemonic = text.trimEnd().split(/[\s:]/).at(-1) ?? "";
  return findInstruction(mnemonic)?.writes.includes("M") ?? false;
}

/** An element or field that the assembly gets in a variable, which is stored back afterwards. */
interface Copy {
  readonly place: Place;
  readonly value: IntValue | BoolValue;
}

/** A variable is handed over as itself, so that the assembly can change it. */
function assemblyOperand(
  frame: Frame,
  node: Expression,
  isWritten: boolean,
  copies: Copy[],
): Operand | RamArray | undefined {
  const { walk } = frame;
  const cell = cellNamedBy(frame, node);
  const needsCopy = isWritten && !cell && (node.kind === "Index" || node.kind === "Member");
  const place = needsCopy ? placeOf(frame, node) : undefined;
  const value = place?.read() ?? (cell ? readCell(frame, cell, node.span) : frame.evaluate(node));
  if (value.kind === "array") {
    value.isInRam.add(walk, true);
    isSharedCell(frame, value.element);
    return ramOf(frame, value);
  }
  if (!isScalar(value)) {
    if (value.kind !== "unknown")
      frame.error(
        "type-mismatch",
        node.span,
        `assembly cannot use ${describe(value)}`,
        "Give it a variable, an array or a number.",
      );
    return undefined;
  }
  if (place) {
    const dest = frame.temporary(
      value.kind === "bool" ? BOOLEAN : (intTypeOf(frame, place.type) ?? NUMBER),
    );
    frame.emit({ op: "copy", dest, a: value.operand });
    copies.push({
      place,
      value: value.kind === "bool" ? { ...value, operand: dest } : runtimeInt(dest),
    });
    return dest;
  }
  if (!cell) return value.operand;
  const anything = frame.temporary(cell.intType ?? { bits: 1, signed: false });
  admit(
    frame,
    cell,
    value.kind === "int"
      ? runtimeInt(anything, rangeOfType(anything.type))
      : { kind: "bool", operand: anything },
    node.span,
  );
  return variableOf(cell, cell.get(walk));
}

function cellNamedBy(frame: Frame, node: Expression): Cell | undefined {
  if (node.kind === "Identifier") {
    const cell = node.binding && frame.scope.find(node.binding);
    return cell?.options.role === "const" ? undefined : cell;
  }
  const object =
    node.kind === "Member" && node.object.kind !== "Call" ? frame.evaluate(node.object) : undefined;
  return object?.kind === "object" && node.kind === "Member"
    ? fieldOf(object, frame.scope.slotName(node.name))
    : undefined;
}
