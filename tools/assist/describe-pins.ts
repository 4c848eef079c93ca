// What is wired to a pin, and which pins a part has.
import type { BoardPart } from "../../chip/debug-info.ts";
import { PINS_PER_PORT, PORT_NAMES } from "../../chip/parts.ts";
import type { Build } from "../../compiler/compile.ts";
import { PlainConstants } from "../../lang/check/plain-constants.ts";
import type { Binding } from "../../lang/check/program.ts";
import { rootOf } from "../../runtime/debug/qualifiers.ts";
import { type Description, listed } from "./description.ts";
import type { TreeNode } from "./tree.ts";

export class Wiring {
  private readonly parts: readonly BoardPart[];
  private readonly constants: PlainConstants;

  constructor({ debugInfo, checked }: Build) {
    this.parts = debugInfo.parts;
    this.constants = new PlainConstants(checked);
  }

  /** A part goes by the name of the top-level constant that holds it. */
  ofPart(binding: Binding | undefined): Description | undefined {
    if (!binding || binding.owner) return undefined;
    const own = this.parts.filter(
      ({ name, pins }) => rootOf(name) === binding.name && pins.length > 0,
    );
    if (own.length === 0) return undefined;
    const hint = `on ${own.flatMap(({ pins }) => pins).join(" ")}`;
    const rows = own.map(
      ({ name, kind, pins }) => `\`${name}\` is the ${kind} on ${pins.join(", ")}.`,
    );
    return { hint, card: { heading: `${binding.name}: ${hint}`, paragraphs: listed(rows) } };
  }

  /** For `port.B` and `port.B.pin(0)`. */
  ofPins(node: TreeNode): Description | undefined {
    const pins = this.pinsOf(node);
    if (!pins) return undefined;
    const wired = pins.map((pin) => ({
      pin,
      parts: this.parts.filter((part) => part.pins.includes(pin)),
    }));
    const paragraphs = wired.map(({ pin, parts }) =>
      parts.length === 0
        ? `No part is wired to ${pin}.`
        : `${pin} is wired to ${parts.map(({ kind, name }) => `the ${kind} \`${name}\``).join(" and ")}.`,
    );
    const names = [...new Set(wired.flatMap(({ parts }) => parts.map(({ name }) => name)))];
    const heading = pins.length === 1 ? `Pin ${pins[0]}` : `Port ${pins[0][0]}`;
    const hint =
      names.length > 0 ? `${heading.split(" ")[1]} is wired to ${names.join(", ")}` : undefined;
    return { hint, card: { heading, paragraphs } };
  }

  /** False for the `port.B` of `port.B.pin(...)`, which means only one of its pins. */
  isWhole(node: TreeNode, parent: TreeNode | undefined): boolean {
    return this.pinsOf(node) !== undefined && !(parent?.kind === "Member" && parent.name === "pin");
  }

  private pinsOf(node: TreeNode): string[] | undefined {
    if (node.kind === "Call" && node.callee.kind === "Member" && node.callee.name === "pin") {
      const index = node.args[0] && this.constants.numberOf(node.args[0]);
      const pin =
        index === undefined ? undefined : this.pinsOf(node.callee.object)?.[Number(index)];
      return pin ? [pin] : undefined;
    }
    if (node.kind !== "Member" || node.object.kind !== "Identifier") return undefined;
    const { name, span } = node.object.binding ?? {};
    const isPort =
      name === "port" &&
      span?.file.isLibrary !== false &&
      PORT_NAMES.some((each) => each === node.name);
    return isPort ? Array.from({ length: PINS_PER_PORT }, (_, at) => node.name + at) : undefined;
  }
}
