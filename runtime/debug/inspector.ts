import type { PartView } from "../board/part.ts";
import type { Machine } from "../machine.ts";
import { type CallView, viewCalls } from "./call-stacks.ts";
import { type InstructionView, viewCode } from "./code-view.ts";
import { evaluate, textOf } from "./expressions/evaluate.ts";
import { type Item, itemOf, treeOf } from "./expressions/names.ts";
import { parseExpression } from "./expressions/parse.ts";
import { type Stack, userStack } from "./line-tracker.ts";
import { qualifiedName } from "./qualifiers.ts";
import type { Location } from "./source-map.ts";
import { runningTask } from "./tasks.ts";
import {
  findVariable,
  type VariableView,
  type Viewpoint,
  viewVariable,
  viewVariables,
  visibleVariables,
} from "./variables.ts";
import * as views from "./views.ts";

/** Every view of a machine, as plain data. Looking changes nothing. */
export class Inspector {
  private readonly ramBefore: Int32Array;
  private focus = { cycle: -1, hidden: 0 };

  constructor(private readonly machine: Machine) {
    this.ramBefore = machine.cpu.memory.cells.slice();
  }

  /** From now on, `ram` marks what differs from this moment. */
  markRam(): void {
    this.ramBefore.set(this.machine.cpu.memory.cells);
  }

  /**
   * A line that begins with an inlined call has no instruction of its own to stop at. Until the
   * machine moves, only the outermost `depth` lines are shown, as if the call were still to come.
   */
  showDepth(depth: number): void {
    const { clock, cpu } = this.machine;
    const inlined = userStack(this.machine, [cpu.registers.pc]).length - 1;
    const hidden = Math.max(0, Math.min(userStack(this.machine).length - depth, inlined));
    this.focus = { cycle: clock.now, hidden };
  }

  get hiddenLines(): number {
    return this.focus.cycle === this.machine.clock.now ? this.focus.hidden : 0;
  }

  get shownLines(): Stack {
    return userStack(this.machine).slice(this.hiddenLines);
  }

  /** The line to mark: the innermost of the user's, or else the library's. */
  location(): Location | undefined {
    const { sourceMap, cpu } = this.machine;
    return sourceMap.blame([...this.shownLines, ...sourceMap.linesAt(cpu.registers.pc)]);
  }

  /** The user's lines that are under way, innermost first. */
  stack(): Location[] {
    return this.shownLines.map((line) => this.machine.sourceMap.locationOf(line));
  }

  /** An index into `tasks`. Undefined outside all tasks, as in an interrupt routine. */
  get runningTask(): number | undefined {
    return runningTask(this.machine);
  }

  /** The user's calls in a task, or in the code outside all tasks; innermost first. */
  calls(task: number | undefined): CallView[] {
    return viewCalls(this.machine, task).slice(task === this.runningTask ? this.hiddenLines : 0);
  }

  /** An expression's value, with its parts. Throws an InputError. */
  inspect(expression: string, from?: Viewpoint): Item {
    return evaluate(this.machine, parseExpression(expression), from);
  }

  /** An expression's value as text, such as "13" or "[1, 2, ?]". Throws an InputError. */
  evaluate(expression: string): string {
    return textOf(this.inspect(expression));
  }

  /** The variables that can be seen from a viewpoint, joined into their arrays and objects. */
  items(kind: "locals" | "globals" | "library", from?: Viewpoint): Item[] {
    const { machine } = this;
    const { info } = machine.sourceMap;
    const wanted = info.variables.filter(
      ({ isLibrary, lastLine }) =>
        kind === (isLibrary ? "library" : lastLine === undefined ? "globals" : "locals"),
    );
    const items = visibleVariables(machine, wanted, from).map((variable) =>
      itemOf(machine, variable, kind === "locals" ? variable.name : qualifiedName(info, variable)),
    );
    return [...treeOf(items).values()];
  }

  code(before: number, after: number, address?: number): InstructionView[] {
    return viewCode(this.machine, address ?? this.machine.cpu.registers.pc, before, after);
  }

  registers(): views.RegistersView {
    return views.viewRegisters(this.machine);
  }

  slots(): views.SlotView[] {
    return views.viewSlots(this.machine);
  }

  ram(): views.NibbleView[][] {
    return views.viewRam(this.machine, this.ramBefore);
  }

  variables(): VariableView[] {
    return viewVariables(this.machine);
  }

  /** Throws an InputError if there is none of this name. */
  variable(name: string): VariableView {
    return viewVariable(this.machine, findVariable(this.machine, name));
  }

  tasks(): views.TaskView[] {
    return views.viewTasks(this.machine);
  }

  pins(): views.PinView[] {
    return views.viewPins(this.machine);
  }

  /** In the order that the program declares them. */
  parts(): PartView[] {
    return this.machine.board.views();
  }

  /** Whether a button, a key or a pin is being pressed. */
  isDown(target: string): boolean {
    return this.machine.board.isDown(target);
  }

  sound(): views.SoundView {
    return views.viewSound(this.machine);
  }

  power(batteryMah: number = views.USUAL_BATTERY_MAH): views.PowerView {
    return views.viewPower(this.machine, batteryMah);
  }
}
