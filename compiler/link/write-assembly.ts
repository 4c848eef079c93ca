// The linked program as assembly that is meant to be read.

import { hex } from "../../chip/hex.ts";
import { BANK_WORDS, INTERRUPT_VECTOR, RESET_VECTOR } from "../../chip/parts.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import type { Expression, Statement } from "../assembler/statement.ts";
import type { DataBlock, Origin } from "../ir/ir.ts";
import type { MachineFunction, RamObject } from "../machine/machine.ts";
import { userOrigin } from "./code.ts";
import type { Linked, PlacedInstruction } from "./linked.ts";
import { describeVariable } from "./map-text.ts";
import { Operands } from "./operands.ts";
import { isTemporary, mergedInto } from "./ram/copies.ts";
import { operandOf, pageOf, type RamLayout } from "./ram/layout.ts";
import { selectBankOf } from "./rom/banks.ts";
import { type DataLayout, isDataBlock, isSound } from "./rom/data.ts";
import type { FlashLayout } from "./rom/flash.ts";
import type { FlatCode } from "./rom/flatten.ts";
import { alignUp, type Item, jumpTo, type Step } from "./rom/items.ts";

const MOST_COMMENT_LENGTH = 100;

export interface Layout {
  ram: RamLayout;
  code: FlatCode;
  codeStart: number;
  codeEnd: number;
  data: DataLayout;
  flash: FlashLayout;
}

export type WrittenAssembly = Pick<
  Linked,
  "statements" | "instructions" | "dataBlocks" | "flashBlocks"
>;

export function writeAssembly(
  layout: Layout,
  entry: SourceFile,
  target: Statement,
): WrittenAssembly {
  return new Writer(layout).write(entry, target);
}

class Writer {
  private readonly statements: Statement[] = [];
  private readonly instructions: PlacedInstruction[] = [];
  private readonly dataBlocks = new Map<Statement, DataBlock>();
  private readonly operands: Operands;
  private lastOrigin: Origin | undefined;
  private userLine = "";
  private libraryLine = "";

  constructor(private readonly layout: Layout) {
    this.operands = new Operands(layout.code.labels);
  }

  write(entry: SourceFile, target: Statement): WrittenAssembly {
    const { functions } = this.layout.code;
    const comment = `Compiled from ${baseName(entry)} by ny6.`;
    this.statements.push({ kind: "comment", comment }, target, { kind: "header" });
    for (const { label } of functions) this.operands.nameOf(label);
    this.writeRam();
    const flashBlocks = this.writeFlash();
    this.writeVectors();
    this.statements.push({ kind: "comment" }, { kind: "org", address: this.layout.codeStart });
    for (const { fn, items } of functions) {
      this.statements.push({ kind: "comment" });
      this.lastOrigin = undefined;
      this.userLine = this.libraryLine = "";
      for (const item of items) this.writeItem(item, fn);
    }
    this.writeData();
    const { statements, instructions, dataBlocks } = this;
    return { statements, instructions, dataBlocks, flashBlocks };
  }

  private heading(comment: string): void {
    this.statements.push({ kind: "comment" }, { kind: "comment", comment });
  }

  private writeRam(): void {
    const { addresses, merged } = this.layout.ram;
    const objects = [...addresses].filter(([object]) => !merged.has(object));
    for (const [object] of objects) if (isUsers(object)) this.operands.nameOf(object);
    const namesakes = new Map<string, RamObject>();
    let page = -1;
    for (const [object, address] of objects.sort((a, b) => a[1] - b[1])) {
      if (pageOf(address) !== page)
        this.heading(
          `RAM page ${(page = pageOf(address))}. Names with one address take turns at it.`,
        );
      // Hundreds of temporaries may have one address; one name does for them all.
      const comment = about(object);
      const named = isTemporary(object)
        ? { name: `temp_${hex(address, 2).slice(2)}`, size: 1 }
        : object;
      const key = `${address} ${named.name} ${comment}`;
      if (!namesakes.has(key)) {
        namesakes.set(key, named);
        const name = this.operands.nameOf(named);
        this.statements.push({ kind: "equ", name, value: operandOf(address), comment });
      }
      this.operands.alias(object, namesakes.get(key)!);
    }
    for (const object of merged.keys())
      this.operands.alias(object, mergedInto(this.layout.ram, object));
  }

  private writeFlash(): Linked["flashBlocks"] {
    const { blocks } = this.layout.flash;
    if (blocks.length > 0) this.heading("Addresses in the SPI flash.");
    return blocks.map(({ data, address }) => {
      const name = this.operands.nameOf(data);
      const comment = `${data.name}, ${data.words.length} bytes`;
      this.statements.push({ kind: "equ", name, value: address, comment });
      return { block: data, symbol: name, address };
    });
  }

  private writeVectors(): void {
    const { code, codeEnd } = this.layout;
    for (const { fn, label } of code.functions) {
      if (fn.kind === "plain") continue;
      const isReset = fn.kind === "reset";
      const origin = entryOrigin(fn);
      this.heading(isReset ? "The chip starts here." : "An interrupt arrives here.");
      this.statements.push({ kind: "org", address: isReset ? RESET_VECTOR : INTERRUPT_VECTOR });
      // BANK is 0 at reset, but an interrupt finds it as the main program left it.
      if (isReset ? label.bank !== 0 : codeEnd > BANK_WORDS)
        this.writeStep(selectBankOf(label, origin), fn);
      this.writeStep(jumpTo(label, origin), fn);
    }
  }

  private writeItem(item: Item, fn: MachineFunction): void {
    switch (item.kind) {
      case "label":
        this.statements.push({ kind: "label", name: this.operands.nameOf(item) });
        break;
      case "bank":
        this.heading(`Bank ${item.bank}.`);
        this.statements.push({ kind: "org", address: item.bank * BANK_WORDS });
        break;
      case "table":
        this.statements.push({ kind: "align", words: item.alignment });
        this.writeItem(item.label, fn);
        for (const target of item.targets) this.writeStep(jumpTo(target, item.origin), fn);
        break;
      case "step":
        this.quoteSource(item.instruction.origin);
        this.writeStep(item, fn);
    }
  }

  private writeStep(step: Step, fn: MachineFunction): void {
    const { statements, instructions } = this;
    const source = step.instruction;
    const { mnemonic, unless, origin, why } = source;
    const { span } = origin;
    if (unless) {
      const operands: Expression[] = unless.operand === undefined ? [] : [unless.operand];
      instructions.push({ statement: statements.length, origin, fn });
      statements.push({ kind: "instruction", mnemonic: unless.mnemonic, operands, span });
    }
    instructions.push({ statement: statements.length, origin, fn, source });
    const operands = this.operands.of(step);
    statements.push({ kind: "instruction", mnemonic, operands, span, comment: why });
  }

  /** The user's line, and under it the line of the library that it led to. */
  private quoteSource(origin: Origin): void {
    if (origin === this.lastOrigin) return;
    this.lastOrigin = origin;
    const user = userOrigin(origin);
    const userLine = quote(user.span);
    const libraryLine = user === origin ? "" : `  ${quote(origin.span)}`;
    const isNew = userLine !== this.userLine;
    if (isNew) this.statements.push({ kind: "comment", comment: userLine });
    if (libraryLine && (isNew || libraryLine !== this.libraryLine))
      this.statements.push({ kind: "comment", comment: libraryLine });
    this.userLine = userLine;
    this.libraryLine = libraryLine;
  }

  private writeData(): void {
    let next = this.layout.codeEnd;
    for (const { data, address } of this.layout.data.rom) {
      const { name, words, alignment } = data;
      this.heading(`${name}: ${words.length} words${isSound(data) ? " of sound" : ""}`);
      if (address !== alignUp(next, alignment)) this.statements.push({ kind: "org", address });
      else if (alignment > 1) this.statements.push({ kind: "align", words: alignment });
      const comment = !isDataBlock(data) && data.fixedAt ? `must be at ${hex(address)}` : undefined;
      this.statements.push({ kind: "label", name: this.operands.nameOf(data), comment });
      if (isDataBlock(data)) {
        const soundFile = isSound(data) ? name : undefined;
        const statement: Statement = { kind: "words", words: data.words, soundFile };
        this.statements.push(statement);
        this.dataBlocks.set(statement, data);
      } else {
        const values = data.words.map((word) => this.operands.tableWord(word));
        this.statements.push({ kind: "dw", values });
      }
      next = address + words.length;
    }
  }
}

function entryOrigin({ blocks }: MachineFunction): Origin {
  return (blocks.find((block) => block.instructions.length > 0)?.instructions[0] ?? blocks[0].exit)
    .origin;
}

function isUsers({ source }: RamObject): boolean {
  return source?.declaration?.span.file.isLibrary === false;
}

function about({ source, size }: RamObject): string | undefined {
  const nibbles = size > 1 ? `${size} nibbles` : undefined;
  if (!source?.declaration) return nibbles;
  return `${nibbles ? `${nibbles} of ` : ""}${describeVariable(source.declaration)}`;
}

/** Without its folders, so that the assembly is the same wherever it is built. */
function baseName({ path }: SourceFile): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function quote(span: Span): string {
  const { line, column } = span.file.position(span.start);
  const whole = span.file.lineText(line);
  const isLong = whole.length > MOST_COMMENT_LENGTH;
  const text = isLong ? whole.slice(column - 1, column - 1 + MOST_COMMENT_LENGTH) : whole;
  return `${baseName(span.file)}:${line}  ${text.trim()}`;
}
