// A syntax tree as compact JSON. Field names are stored once, in a table of shapes: every command
// that builds has to load the whole library, and this keeps it to a fifth of plain JSON.
import type { SourceFile, Span } from "../source.ts";
import type { ModuleSyntax } from "./ast.ts";

/** A node's kind ("" for a record that has none), then the names of its other fields. */
type Shape = readonly string[];

/** An array starts with one of these, or else with the number of its shape. */
const LIST = -1;
const BIGINT = -2;

/** A span takes two places among a node's values. */
const isSpanKey = (key: string): boolean => key === "span" || key === "nameSpan";

export function packTree(syntax: ModuleSyntax): string {
  const shapes = new Map<string, number>();
  const pack = (value: unknown): unknown => {
    if (typeof value === "bigint") return [BIGINT, String(value)];
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return [LIST, ...value.map(pack)];
    const { kind = "", ...rest } = value as Record<string, unknown>;
    const fields = Object.entries(rest).filter(([, field]) => field !== undefined);
    const shape = [kind, ...fields.map(([key]) => key)].join(" ");
    if (!shapes.has(shape)) shapes.set(shape, shapes.size);
    const values = fields.flatMap(([key, field]) =>
      isSpanKey(key) ? [(field as Span).start, (field as Span).end] : [pack(field)],
    );
    return [shapes.get(shape), ...values];
  };
  const root = pack(syntax);
  return JSON.stringify([[...shapes.keys()], root]);
}

export function unpackTree(packed: string, file: SourceFile): ModuleSyntax {
  const [table, root]: [string[], unknown[]] = JSON.parse(packed);
  const shapes: Shape[] = table.map((shape) => shape.split(" "));
  const unpack = (value: unknown): unknown => {
    if (!Array.isArray(value)) return value;
    if (value[0] === LIST) return value.slice(1).map(unpack);
    if (value[0] === BIGINT) return BigInt(value[1]);
    const shape = shapes[value[0]];
    const node: Record<string, unknown> = shape[0] ? { kind: shape[0] } : {};
    for (let field = 1, at = 1; field < shape.length; field++) {
      const key = shape[field];
      node[key] = isSpanKey(key)
        ? { file, start: value[at++], end: value[at++] }
        : unpack(value[at++]);
    }
    return node;
  };
  return unpack(root) as ModuleSyntax;
}
