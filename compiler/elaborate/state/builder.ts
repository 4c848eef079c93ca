import type { Span } from "../../../lang/source.ts";
import type { Block, Exit, Instruction, IrFunction, Operation, Origin } from "../../ir/ir.ts";
import { successorsOf } from "../../ir/visit.ts";
import { append } from "../../lists-by-key.ts";
import type { LifetimeEvent } from "./events.ts";

/** Writes one IR function. Code that nothing leads to is left out as it comes. */
export class Builder {
  readonly fn: IrFunction;
  /** What happens to references in each block, in order. */
  readonly events = new Map<Block, LifetimeEvent[]>();
  /** The heads of loops that wait and are sure to run at least once, and their bodies. */
  readonly firstRounds = new Map<Block, Block>();
  private current: Block | undefined;
  private readonly reached = new Set<Block>();

  constructor(name: string, kind: IrFunction["kind"], span: Span) {
    this.fn = { name, kind, parameters: [], blocks: [], span };
    this.current = this.block("entry");
    this.fn.blocks.push(this.current);
  }

  get isReachable(): boolean {
    return this.current !== undefined;
  }

  block(hint: string): Block {
    return {
      hint,
      instructions: [],
      terminator: { op: "unreachable", origin: { span: this.fn.span } },
    };
  }

  isReached(block: Block): boolean {
    return this.reached.has(block);
  }

  /** For an edge that is added to a block that is already closed. */
  reach(block: Block): void {
    this.reached.add(block);
  }

  /** Goes on in `block`, falling into it from the code before. */
  place(block: Block, origin: Origin): void {
    this.exit({ op: "jump", target: block }, origin);
    if (!this.reached.has(block)) return;
    this.fn.blocks.push(block);
    this.current = block;
  }

  emit(operation: Operation, origin: Origin): void {
    const instruction = operation as Instruction;
    instruction.origin = origin;
    this.current?.instructions.push(instruction);
    if (operation.op === "call")
      this.note({ kind: "call", callee: operation.callee, span: origin.span });
  }

  note(event: LifetimeEvent): void {
    if (this.current) append(this.events, this.current, event);
  }

  exit(exit: Exit, origin: Origin): void {
    if (!this.current) return;
    this.current.terminator = Object.assign(exit, { origin });
    for (const next of successorsOf(exit)) this.reached.add(next);
    this.current = undefined;
  }

  /** Leaves the current block unfinished, for `reopen`. */
  leave(): Block | undefined {
    const open = this.current;
    this.current = undefined;
    return open;
  }

  reopen(block: Block): void {
    this.current = block;
  }
}
