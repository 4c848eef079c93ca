// The trees of the Variables view: the program's variables, the toy, the registers and the RAM.
import { Handles } from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { hex } from "../../chip/hex.ts";
import { PAGE_SPAN } from "../../chip/parts.ts";
import { labelOf, partsOf, textOf } from "../../runtime/debug/expressions/evaluate.ts";
import type { Item } from "../../runtime/debug/expressions/names.ts";
import { nibblesOf } from "../../runtime/debug/source-map.ts";
import type { Viewpoint } from "../../runtime/debug/variables.ts";
import type { Session } from "../../runtime/session.ts";
import { clockText, currentText, digits } from "../live/format.ts";
import { ramReference } from "./memory.ts";

interface Row {
  readonly name: string;
  readonly value: string;
  readonly type?: string;
  /** For a row that an expression can name. */
  readonly item?: Item;
  readonly memoryReference?: string;
  readonly children?: () => Row[];
}

function rowOf(name: string, item: Item): Row {
  const [address] = item.variable ? nibblesOf(item.variable) : [];
  return {
    name,
    value: textOf(item),
    type: item.type,
    item,
    memoryReference: address === undefined ? undefined : ramReference(address),
    children: item.parts && (() => partsOf(item).map(([step, part]) => rowOf(labelOf(step), part))),
  };
}

/** A part's name means its state in an expression, so the library's fields under that name cannot be named. */
const isInLibrary = (item: Item): boolean =>
  item.variable?.isLibrary ?? partsOf(item).some(([, part]) => isInLibrary(part));

export class Variables {
  private readonly handles = new Handles<() => Row[]>();

  constructor(private readonly session: Session) {}

  /** The protocol's references last only while the program is stopped. */
  forget(): void {
    this.handles.reset();
  }

  scopes(from: Viewpoint | undefined): DebugProtocol.Scope[] {
    const items = (kind: "locals" | "globals" | "library") => () =>
      this.session.view.items(kind, from).map((item) => rowOf(item.path, item));
    const scope = (
      name: string,
      rows: () => Row[],
      presentationHint?: string,
    ): DebugProtocol.Scope => ({
      name,
      presentationHint,
      variablesReference: this.handles.create(rows),
      expensive: false,
    });
    // An editor opens the first scope, so that should not be an empty one.
    const hasLocals = from && items("locals")().length > 0;
    return [
      ...(hasLocals ? [scope("Locals", items("locals"), "locals")] : []),
      scope("Globals", items("globals")),
      scope("Toy", () => this.toy()),
      scope("Registers", () => this.registers(), "registers"),
      scope("RAM", () => this.ram()),
      scope("Library", items("library")),
    ];
  }

  list(reference: number): DebugProtocol.Variable[] {
    return this.rows(reference).map((row) => this.describe(row));
  }

  describeItem(item: Item): DebugProtocol.Variable {
    return this.describe(rowOf(item.path, item));
  }

  itemIn(reference: number, name: string): Item | undefined {
    return this.rows(reference).find((row) => row.name === name)?.item;
  }

  private rows(reference: number): Row[] {
    return this.handles.get(reference, () => [])();
  }

  private describe({ item, children, ...row }: Row): DebugProtocol.Variable {
    return {
      ...row,
      evaluateName: item && !isInLibrary(item) ? item.path : undefined,
      variablesReference: children ? this.handles.create(children) : 0,
    };
  }

  private toy(): Row[] {
    const { view, cycle } = this.session;
    const { mode, volts, microamps } = view.power();
    const sounds = view
      .sound()
      .channels.flatMap(({ sound }, at) =>
        sound ? [{ name: `channel ${at}`, value: sound }] : [],
      );
    const pins = () =>
      view.pins().map(({ name, level, isOutput, part }) => ({
        name,
        value: `${level} (${[isOutput ? "output" : "input", part ?? []].flat().join(", ")})`,
      }));
    return [
      { name: "time", value: clockText(cycle, 6) },
      { name: "power", value: `${mode}, ${currentText(microamps)} at ${volts} V` },
      ...view.parts().map(({ name, kind, text }) => ({ name, type: kind, value: text })),
      ...sounds,
      { name: "pins", value: "", children: pins },
    ];
  }

  private registers(): Row[] {
    const { view } = this.session;
    const { pc, a, c, z, page, bank, chnm, rpt, rod, allowsInterrupts, isInInterrupt } =
      view.registers();
    const shown = (value: number | undefined, width?: number) =>
      value === undefined ? "?" : width ? hex(value, width) : String(value);
    const values = {
      PC: shown(pc, 4),
      A: shown(a),
      C: shown(c),
      Z: shown(z),
      PAGE: shown(page),
      BANK: shown(bank),
      CHNM: shown(chnm),
      RPT: shown(rpt, 6),
      ROD: shown(rod, 2),
      interrupts: isInInterrupt ? "being served" : allowsInterrupts ? "on" : "off",
    };
    const slots = () =>
      view.slots().map(({ use, address, name }, at) => ({
        name: `[${at}]`,
        value: use === "free" ? use : `${use} ${hex(address, 4)} ${name ?? ""}`.trim(),
      }));
    return [
      ...Object.entries(values).map(([name, value]) => ({ name, value })),
      { name: "stack slots", value: "", children: slots },
    ];
  }

  private ram(): Row[] {
    const digit = (value: number | undefined) => (value === undefined ? "?" : digits(value, 1));
    return this.session.view.ram().map((nibbles, page) => ({
      name: `page ${page}`,
      value: nibbles.map(({ value }) => digit(value)).join(""),
      memoryReference: ramReference(page * PAGE_SPAN),
      children: () =>
        nibbles.map(({ m, value, owner }) => ({
          name: hex(m, 2),
          value: digit(value) + (owner ? ` (${owner})` : ""),
        })),
    }));
  }
}
