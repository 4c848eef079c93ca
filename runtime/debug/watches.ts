import type { DebugVariable } from "../../chip/debug-info.ts";
import type { Machine } from "../machine.ts";
import { includesLine, isOnUserLine, sameLine, userStack } from "./line-tracker.ts";
import { isValidAt, nibblesOf } from "./source-map.ts";
import { type Action, type Rule, Trigger } from "./trigger.ts";
import { findVariable, viewVariable } from "./variables.ts";

/** A value is written a nibble at a time. It counts as whole when its line ends, or after this. */
const LONGEST_WRITE_CYCLES = 2000;

export interface WatchHit {
  readonly name: string;
  readonly before: string;
  readonly after: string;
}

interface Watch {
  readonly variable: DebugVariable;
  readonly trigger: Trigger;
  readonly nibbles: number[];
  cells: number[];
  text: string;
}

/** Variables that stop the run when they change. */
export class Watches {
  private readonly watches = new Map<string, Watch>();

  constructor(private readonly machine: Machine) {}

  get names(): string[] {
    return [...this.watches.keys()];
  }

  ruleOf(name: string): Rule | undefined {
    return this.watches.get(name)?.trigger.rule;
  }

  /** Throws an InputError. */
  add(name: string, rule: Rule = {}): void {
    const variable = findVariable(this.machine, name);
    const trigger = new Trigger(this.machine, rule);
    this.watches.set(name, {
      variable,
      trigger,
      nibbles: nibblesOf(variable),
      cells: [],
      text: "",
    });
    this.remember();
  }

  remove(name: string): void {
    this.watches.delete(name);
  }

  /** Takes the values as they are now for the ones to compare with, as after a step back. */
  remember(): void {
    for (const watch of this.watches.values()) {
      watch.cells = watch.nibbles.map((address) => this.machine.cpu.memory.cells[address]);
      watch.text = viewVariable(this.machine, watch.variable).text;
      watch.trigger.rewind();
    }
  }

  /** To be called after every instruction. `step` runs one more, and says whether it could. */
  check(step: () => boolean): (WatchHit & Action) | undefined {
    const { machine } = this;
    const { memory, registers } = machine.cpu;
    for (const [name, watch] of this.watches) {
      const { variable, nibbles, cells, text: before } = watch;
      if (nibbles.every((address, index) => memory.cells[address] === cells[index])) continue;
      const isItsOwn = isValidAt(variable, registers.cameFrom);
      if (isItsOwn && viewVariable(machine, variable).text !== before)
        this.finishWrite(watch, step);
      const after = isItsOwn ? viewVariable(machine, variable).text : before;
      watch.cells = nibbles.map((address) => memory.cells[address]);
      watch.text = after;
      const action = after === before ? undefined : watch.trigger.fire();
      if (action) return { name, before, after, ...action };
    }
    return undefined;
  }

  private finishWrite({ variable }: Watch, step: () => boolean): void {
    const { machine } = this;
    const { clock, cpu, sourceMap } = machine;
    const [line] = sourceMap.userLinesAt(cpu.registers.cameFrom);
    if (!line || variable.places.every((place) => "nibbles" in place && place.nibbles.length < 2))
      return;
    const end = clock.now + LONGEST_WRITE_CYCLES;
    const isOnLine = () => !isOnUserLine(machine) || sameLine(userStack(machine)[0], line);
    const isWriting = () => includesLine(userStack(machine), line) && isOnLine();
    while (clock.now < end && clock.mode === "running" && isWriting() && step());
  }
}
