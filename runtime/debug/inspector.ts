import type { PartView } from "../board/part.ts";
import type { Machine } from "../machine.ts";
import { type InstructionView, viewCode } from "./code-view.ts";
import { userStack } from "./line-steps.ts";
import type { Location } from "./source-map.ts";
import { findVariable, type VariableView, viewVariable, viewVariables } from "./variables.ts";
import * as views from "./views.ts";

/** Every view of a machine, as plain data. Looking changes nothing. */
export class Inspector {
  private readonly ramBefore: Int32Array;

  constructor(private readonly machine: Machine) {
    this.ramBefore = machine.cpu.memory.cells.slice();
  }

  /** From now on, `ram` marks what differs from this moment. */
  markRam(): void {
    this.ramBefore.set(this.machine.cpu.memory.cells);
  }

  /** The line to mark: the innermost of the user's, or else the library's. */
  location(): Location | undefined {
    const { sourceMap } = this.machine;
    return sourceMap.blame(this.machine.callAddresses().flatMap((at) => sourceMap.linesAt(at)));
  }

  /** The user's lines that are under way, innermost first. */
  stack(): Location[] {
    return userStack(this.machine).map((line) => this.machine.sourceMap.locationOf(line));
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
