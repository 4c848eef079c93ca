// Where a variable lives, and the range that the compiler proved for it.
import type { Build } from "../../compiler/compile.ts";
import type { Declaration, RamArray, Variable } from "../../compiler/ir/ir.ts";
import { formatRamPlace } from "../../compiler/link/map-text.ts";
import { pageOf } from "../../compiler/link/ram/layout.ts";
import { append } from "../../compiler/lists-by-key.ts";
import type { MachinePlace } from "../../compiler/machine/machine.ts";
import type { Binding } from "../../lang/check/program.ts";
import { counted } from "../../lang/plain-text.ts";
import type { Declarator, Expression, Field, Member } from "../../lang/syntax/ast.ts";
import { stepsOf } from "../../runtime/debug/expressions/names.ts";
import { formatValue } from "../../runtime/debug/values.ts";
import { type Description, isWithin, listed } from "./description.ts";
import type { TreeNode } from "./tree.ts";

/** One copy of a variable or a field. A function that is compiled twice has two of each local. */
interface Stored {
  readonly declaration: Declaration;
  /** Such as "0 to 15". Absent where the type says it all, as for a boolean. */
  readonly values: string | undefined;
  readonly bits: number;
  readonly addresses: readonly number[];
  readonly isOverlaid: boolean;
}

export class Storage {
  /** By the first name of their path. */
  private readonly byName = new Map<string, Stored[]>();

  constructor({ machine, map }: Build) {
    const entries = new Map(map.ram.map((entry) => [entry.declaration, entry]));
    const add = (stored: Stored): void => {
      const { name, span } = stored.declaration;
      if (!span.file.isLibrary) append(this.byName, stepsOf(name)[0], stored);
    };
    for (const [variable, places] of machine.places) {
      const entry = variable.declaration && entries.get(variable.declaration);
      if (entry) add({ ...entry, values: valuesOf(variable), bits: bitsOf(places) });
    }
    for (const { declaration, value } of machine.constants) {
      const values = `always ${formatValue(value, declaration.format)}`;
      add({ declaration, values, bits: 0, addresses: [], isOverlaid: false });
    }
  }

  ofName(binding: Binding, declarator: Declarator | undefined): Description | undefined {
    return describe(binding.name, this.storedIn(binding, declarator));
  }

  /** For `player.lives`, `players[i].lives` and `this.lives`. */
  ofMember(
    node: Member,
    ancestors: readonly TreeNode[],
    declaratorOf: (binding: Binding) => Declarator | undefined,
  ): Description | undefined {
    if (node.object.kind === "This") {
      const members = ancestors.findLast((each) => each.kind === "Class")?.members ?? [];
      const field = members.find((each) => each.kind === "Field" && nameOf(each) === node.name);
      return field?.kind === "Field" ? this.ofField(field) : undefined;
    }
    const steps: string[] = [];
    let root: Expression = node;
    for (; root.kind === "Member" || root.kind === "Index"; root = root.object)
      steps.unshift(root.kind === "Member" ? `.${root.name}` : "[");
    if (root.kind !== "Identifier" || !root.binding) return undefined;
    const isOnPath = ({ declaration }: Stored): boolean => {
      const own = stepsOf(declaration.name).slice(1);
      return steps.every((step, at) =>
        step === "[" ? own[at]?.startsWith("[") : own[at] === step,
      );
    };
    return describe(
      node.name,
      this.storedIn(root.binding, declaratorOf(root.binding)).filter(isOnPath),
    );
  }

  /** In every instance of the class. */
  ofField(field: Field): Description | undefined {
    const all = [...this.byName.values()].flat();
    return describe(
      nameOf(field),
      all.filter(({ declaration }) => isWithin(declaration.span, field.span)),
    );
  }

  private storedIn({ name, span, owner }: Binding, declarator: Declarator | undefined): Stored[] {
    const declared = declarator?.span ?? span;
    // An instance's fields are declared in its class, so only their names tell whose they are.
    const isOwnField = (declaration: Declaration) =>
      !owner && !declaration.owner && declaration.name !== name;
    return (this.byName.get(name) ?? []).filter(
      ({ declaration }) =>
        (declared && isWithin(declaration.span, declared)) || isOwnField(declaration),
    );
  }
}

const nameOf = ({ key }: Field): string => (key.kind === "String" ? key.value : "");

function valuesOf({ declaration, range, type }: Variable | RamArray): string | undefined {
  const { format } = declaration!;
  if (format === "boolean") return undefined;
  const size = 1n << BigInt(type.bits);
  const { min, max } =
    range ?? (type.signed ? { min: -size / 2n, max: size / 2n - 1n } : { min: 0n, max: size - 1n });
  if (min === max) return `always ${formatValue(min, format)}`;
  if (format === "number") return `${min} to ${max}`;
  const names = Object.entries(format.names).filter(
    ([value]) => min <= BigInt(value) && BigInt(value) <= max,
  );
  return names.length <= 4 ? names.map(([, name]) => name).join(" or ") : `one of ${names.length}`;
}

/** A value that shares its nibble takes only its own bits; any other takes whole nibbles. */
function bitsOf(places: readonly MachinePlace[]): number {
  const bitsIn = (place: MachinePlace): number =>
    "constant" in place ? 0 : place.shift ? place.bits : 4 * place.nibbles.length;
  const isPacked = places.some((place) => "shift" in place && place.shift);
  return places.reduce(
    (sum, place) => sum + (isPacked && "bits" in place ? place.bits : bitsIn(place)),
    0,
  );
}

const sizeOf = (bits: number): string =>
  bits === 0 ? "no RAM" : bits < 4 ? counted(bits, "bit") : counted(Math.ceil(bits / 4), "nibble");

function summaryOf(all: readonly Stored[]): string {
  const values = new Set(all.map((each) => each.values));
  const pages = [...new Set(all.flatMap(({ addresses }) => addresses.map(pageOf)))].toSorted();
  const size = sizeOf(all.reduce((sum, { bits }) => sum + bits, 0));
  const where = pages.length > 0 && `${pages.length > 1 ? "pages" : "page"} ${pages.join(", ")}`;
  return [
    values.size === 1 ? [...values][0] : pages.length === 0 && "known at compile time",
    size,
    where,
  ]
    .filter(Boolean)
    .join(", ");
}

function describe(name: string, all: readonly Stored[]): Description | undefined {
  if (all.length === 0) return undefined;
  const hint = `${name}: ${summaryOf(all)}`;
  const [{ addresses, isOverlaid }] = all;
  if (all.length > 1) {
    const rows = all.map((each) => `\`${each.declaration.name}\`: ${summaryOf([each])}`);
    const areCopies = new Set(all.map(({ declaration }) => declaration.name)).size === 1;
    const lead = areCopies ? [`The build has ${all.length} copies of it.`] : [];
    return { hint, card: { heading: hint, paragraphs: [...lead, ...listed(rows.toSorted())] } };
  }
  const shared = isOverlaid ? " Others use that RAM while it is not needed." : "";
  const place =
    addresses.length > 0
      ? `It lives on ${formatRamPlace([...addresses])}.${shared}`
      : "The compiler uses its value directly.";
  return { hint, card: { heading: hint, paragraphs: [place] } };
}
