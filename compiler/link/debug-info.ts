// What the simulator needs to show a ROM in terms of its source.

import {
  type BoardPart,
  DEBUG_INFO_VERSION,
  type DebugInfo,
  type DebugSharedCalls,
  type DebugTask,
  type DebugVariable,
  type LineRange,
  type Probe,
  type SourceLine,
  type ValuePlace,
} from "../../chip/debug-info.ts";
import { romChecksum } from "../../chip/rom-file.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import type { Assembly } from "../assembler/assemble.ts";
import { wordCount } from "../assembler/statement.ts";
import type { Declaration, Origin, RamArray, SharedCalls, Variable } from "../ir/ir.ts";
import type { MachinePlace, MachineProgram } from "../machine/machine.ts";
import { userOrigin } from "./code.ts";
import type { PlacedInstruction, RomEntry } from "./linked.ts";
import { IntervalBuilder, intersection, type Intervals } from "./ram/intervals.ts";
import { addressOf, isOverlaid, type RamLayout } from "./ram/layout.ts";

const MOST_AWAIT_LENGTH = 80;

export interface Build {
  entry: SourceFile;
  program: MachineProgram;
  ram: RamLayout;
  assembly: Assembly;
  instructions: PlacedInstruction[];
  regions: RomEntry[];
  parts: BoardPart[];
}

export function describeBuild(build: Build): DebugInfo {
  return new Describer(build).describe();
}

class Describer {
  private readonly files = new Map<SourceFile, number>();
  private readonly shared = new Map<SharedCalls, number>();
  private pointAddresses: Int32Array | undefined;

  constructor(private readonly build: Build) {}

  describe(): DebugInfo {
    const { entry, assembly, regions, parts } = this.build;
    this.files.set(entry, 0);
    const lines = this.lines();
    const variables = this.variables();
    const probes = this.probes();
    const tasks = this.tasks();
    const sharedCalls = this.sharedCalls();
    return {
      version: DEBUG_INFO_VERSION,
      romChecksum: romChecksum(assembly.rom),
      files: [...this.files.keys()].map(({ path, isLibrary, text }) => ({ path, isLibrary, text })),
      lines,
      regions: regions.map(({ kind, name, address, words, inFlash }) =>
        inFlash ? { kind, name, address, words, inFlash } : { kind, name, address, words },
      ),
      labels: assembly.statements.flatMap((statement, at) =>
        statement.kind === "label"
          ? [{ name: statement.name, address: assembly.addresses[at] }]
          : [],
      ),
      variables,
      probes,
      tasks,
      sharedCalls,
      parts,
    };
  }

  private lineOf({ file, start }: Span): SourceLine {
    if (!this.files.has(file)) this.files.set(file, this.files.size);
    return { file: this.files.get(file)!, line: file.position(start).line };
  }

  private frameOf({ span, sharedBy }: Origin): SourceLine {
    if (!sharedBy) return this.lineOf(span);
    if (!this.shared.has(sharedBy)) this.shared.set(sharedBy, this.shared.size);
    return { ...this.lineOf(span), sharedBy: this.shared.get(sharedBy) };
  }

  private sharedCalls(): DebugSharedCalls[] {
    // Describing one may add another, which the iterator then reaches too.
    return Array.from(this.shared.keys(), ({ selector, calls }) => ({
      selector: this.placeOfState(selector),
      calls: calls.map((call) => [this.frameOf(call), ...this.callsTo(call)]),
    }));
  }

  /** A variable that has lost its place tells no cases apart. */
  private placeOfState(variable: Variable): ValuePlace {
    const place = this.build.program.places.get(variable)?.[0];
    return (place && this.placeOf(place)) ?? { constant: "0" };
  }

  private callsTo(origin: Origin): SourceLine[] {
    const calls: SourceLine[] = [];
    for (let call = origin.caller; call; call = call.caller) calls.push(this.frameOf(call));
    return calls;
  }

  private lines(): LineRange[] {
    const { statements, addresses } = this.build.assembly;
    const ranges: LineRange[] = [];
    let lastOrigin: Origin | undefined;
    for (const { statement, origin } of this.build.instructions) {
      const address = addresses[statement];
      const words = wordCount(statements[statement]);
      const last = ranges.at(-1);
      if (last && last.address + last.words === address && onSameLines(origin, lastOrigin)) {
        last.words += words;
        continue;
      }
      const range: LineRange = { ...this.frameOf(origin), address, words };
      if (origin.caller) range.inlinedAt = this.callsTo(origin);
      ranges.push(range);
      lastOrigin = origin;
    }
    return ranges;
  }

  /** Undefined for a place that no instruction touches, and that therefore has no address. */
  private placeOf(place: MachinePlace): ValuePlace | undefined {
    if ("constant" in place) return { constant: String(place.constant) };
    const nibbles = place.nibbles.map((nibble) => addressOf(this.build.ram, nibble));
    return nibbles.every((address) => address !== undefined) ? { ...place, nibbles } : undefined;
  }

  private variable(
    declaration: Declaration,
    places: ValuePlace[],
    isArray: boolean,
  ): DebugVariable {
    const { name, typeText: type, format, owner, span, scope } = declaration;
    const { isLibrary } = span.file;
    const declaredAt = this.lineOf(span);
    const lastLine = scope?.file.position(scope.end).line;
    return { name, type, format, places, isArray, owner, declaredAt, lastLine, isLibrary };
  }

  private variables(): DebugVariable[] {
    const { places, tasks, constants } = this.build.program;
    const taskOf = new Map<Variable | RamArray, number>();
    tasks.forEach(({ locals }, task) => locals.forEach((local) => taskOf.set(local, task)));

    const variables: DebugVariable[] = [];
    for (const [source, machinePlaces] of places) {
      const { declaration, kind } = source;
      if (!declaration) continue;
      const found = machinePlaces.map((place) => this.placeOf(place));
      if (!found.every((place) => place !== undefined)) continue;
      variables.push({
        ...this.variable(declaration, found, kind === "array"),
        task: taskOf.get(source),
        validIn: this.validIn(machinePlaces, declaration.owner !== undefined),
      });
    }
    for (const { declaration, value } of constants)
      variables.push(this.variable(declaration, [{ constant: String(value) }], false));
    return variables;
  }

  private validIn(places: MachinePlace[], isLocal: boolean): [number, number][] | undefined {
    const { ram } = this.build;
    const objects = places.flatMap((place) =>
      "nibbles" in place ? place.nibbles.map(({ object }) => object) : [],
    );
    const parts = [...new Set(objects)];
    if (!parts.some((object) => isOverlaid(ram, object))) return undefined;
    const points = parts
      .map((object): Intervals => {
        const { live, users } = ram.lifetimes.get(object)!;
        // A local is live in what its function calls, but that code has other callers too.
        return isLocal ? intersection(live, users) : live;
      })
      .reduce(intersection);

    // A value that is live after one point can be read when the chip stands at the next.
    const addresses = (this.pointAddresses ??= this.findPointAddresses());
    const builder = new IntervalBuilder();
    for (let at = 0; at < points.length; at += 2) {
      const [start, end] = [points[at], points[at + 1]];
      const from = this.writesAny(start, parts) ? start + 1 : start;
      const isRead = ram.points[end - 1] !== undefined;
      builder.add(addresses[from], addresses[isRead ? end + 1 : end]);
    }
    const merged = builder.finish();
    return Array.from({ length: merged.length / 2 }, (_, at) => [
      merged[2 * at],
      merged[2 * at + 1],
    ]);
  }

  private writesAny(point: number, objects: readonly object[]): boolean {
    const instruction = this.build.ram.points[point];
    const operand = instruction?.operand;
    return (
      instruction?.mnemonic === "MVAM" &&
      operand?.kind === "ram" &&
      objects.includes(operand.nibble.object)
    );
  }

  /** A point whose instruction is gone, or that ends a block, starts where the one before it ends. */
  private findPointAddresses(): Int32Array {
    const { ram, instructions, assembly } = this.build;
    const written = new Map(instructions.map(({ source, statement }) => [source, statement]));
    const addresses = new Int32Array(ram.points.length + 2);
    let next = 0;
    for (let point = 0; point < addresses.length; point++) {
      const instruction = ram.points[point];
      const statement = instruction && written.get(instruction);
      addresses[point] = next;
      if (statement === undefined) continue;
      next = assembly.addresses[statement] + wordCount(assembly.statements[statement]);
      if (ram.points[point - 1] === undefined) addresses[point] = assembly.addresses[statement];
    }
    return addresses;
  }

  private probes(): Probe[] {
    const probes: Probe[] = [];
    for (const { source, statement, origin } of this.build.instructions) {
      if (!source?.probe) continue;
      const { faultCode, warningCode, unlessWithin, parts } = source.probe;
      probes.push({
        ...this.lineOf(userOrigin(origin).span),
        address: this.build.assembly.addresses[statement],
        faultCode,
        warningCode,
        unlessWithin: unlessWithin && [Number(unlessWithin.min), Number(unlessWithin.max)],
        parts: parts.map((part) =>
          typeof part === "string"
            ? part
            : { place: this.placeOf(part.place)!, format: part.format },
        ),
      });
    }
    return probes;
  }

  private tasks(): DebugTask[] {
    return this.build.program.tasks.map(({ name, state, waits }) => ({
      name,
      state: this.placeOfState(state),
      waits: waits.map(userOrigin).map((origin) => ({
        ...this.frameOf(origin),
        what: awaitedText(origin.span),
        calledAt: this.callsTo(origin),
      })),
    }));
  }
}

function onSameLines(a: Origin | undefined, b: Origin | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.span.file !== b.span.file || a.sharedBy !== b.sharedBy) return false;
  const { file } = a.span;
  const sameLine = file.position(a.span.start).line === file.position(b.span.start).line;
  return sameLine && onSameLines(a.caller, b.caller);
}

function awaitedText({ file, start, end }: Span): string {
  const text = file.text
    .slice(start, end)
    .replace(/\s+/g, " ")
    .replace(/^await |;$/g, "");
  return text.length > MOST_AWAIT_LENGTH ? `${text.slice(0, MOST_AWAIT_LENGTH - 3)}...` : text;
}
