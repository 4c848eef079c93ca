import type { AssetData } from "../elaborate/assets.ts";
import { badOption } from "./problem.ts";

/** The numbers of the marks that a handler is for: all of them, or those with this label. */
export function selectMarks(
  marks: readonly { readonly label: string }[],
  label: AssetData,
  kind: string,
): number[] {
  if (marks.length === 0)
    throw badOption(
      `has no ${kind}s`,
      `Add them to the file in an editor, and export it with them.`,
    );
  const numbers = [...marks.keys()].filter(
    (at) => label === undefined || marks[at].label === label,
  );
  if (numbers.length > 0) return numbers;
  const labels = new Set(marks.filter((mark) => mark.label).map((mark) => `"${mark.label}"`));
  throw badOption(
    `has no ${kind} labelled "${String(label)}"`,
    labels.size > 0 ? `Its labels are ${[...labels].join(", ")}.` : "None of them has a label.",
  );
}
