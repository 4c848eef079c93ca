import { fail, isConstant } from "../intrinsics";

/** What the importer made. */
export interface Imported {
  readonly kind: "a voice" | "an instrument" | "a melody";
}

/** Constant. Reports a file's name or the wrong kind of sound in the user's terms. */
export function isKind(value: Imported, kind: Imported["kind"], help: string): boolean {
  if (typeof value === "string") {
    fail("type-mismatch", `This is text, not ${kind}.`, help);
    return false;
  }
  if (!isConstant(value.kind) || value.kind === kind) return true;
  fail("type-mismatch", `This is ${value.kind ?? "something else"}, not ${kind}.`, help);
  return false;
}
