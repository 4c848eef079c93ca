// Everything that the page draws of the chip at one moment, as plain data.
import { InputError } from "../../runtime/inputs/input.ts";
import { inputHelp } from "../host/input-help.ts";
import { diagnosticJson } from "../host/diagnostic-json.ts";
import { controlsOf, toyParts } from "./controls.ts";
import type { Simulator } from "./simulator.ts";

const TIMELINE_COLUMNS = 400;
const LOG_LINES = 200;
const LOG_KINDS = ["log", "message", "reset"] as const;

export type Frame = ReturnType<typeof frameOf>;

export function frameOf(sim: Simulator, expressions: readonly string[] = []) {
  const { session, pacer, zoom, currentLine } = sim;
  const { view, timeline } = session;
  const parts = toyParts(session);
  const isStill = pacer.isPaused || pacer.isCrawling;
  return {
    cycle: session.cycle,
    isPaused: pacer.isPaused,
    isStepping: pacer.isStepping,
    /** Slow enough for the eye to follow the code. */
    isStill,
    isRealTime: pacer.isRealTime,
    speed: pacer.speedName,
    notice: sim.notice.text,
    fault: session.fault,
    // The count is left out at speed: a list that is redrawn with every frame cannot be clicked.
    warnings: sim.runWarnings.map(({ seen, notes, ...warning }) =>
      diagnosticJson({
        ...warning,
        notes: pacer.isPaused ? notes : [{ message: `this first happened at ${seen.ms} ms` }],
      }),
    ),
    /** The user's lines that are under way, innermost first. */
    lines: isStill ? [...(currentLine ? [currentLine] : []), ...view.stack()] : [],
    parts,
    controls: controlsOf(parts),
    pins: view.pins().map((pin) => ({ ...pin, isDown: view.isDown(pin.name) })),
    sound: view.sound(),
    power: view.power(),
    registers: view.registers(),
    slots: view.slots(),
    ram: view.ram(),
    variables: view.variables().filter(({ isLibrary }) => !isLibrary),
    expressions: expressions.map((text) => ({ text, ...valueOf(sim, text) })),
    watches: [...session.watches.names],
    tasks: view.tasks().map((task) => {
      const isInLibrary = task.waitsOn && sim.isInLibrary(task.waitsOn);
      return isInLibrary ? { ...task, waitsOn: undefined } : task;
    }),
    span: zoom.span,
    columns: timeline.columns(zoom.span.cycles, TIMELINE_COLUMNS),
    log: LOG_KINDS.flatMap((kind) => timeline.events(kind).slice(-LOG_LINES))
      .toSorted((a, b) => a.cycle - b.cycle)
      .slice(-LOG_LINES),
  };
}

function valueOf({ session }: Simulator, expression: string): { value: string; isError: boolean } {
  try {
    return { value: session.view.evaluate(expression), isError: false };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { value: `${error.message} ${inputHelp(error)}`, isError: true };
  }
}
