// Which panes each view has, and where. Panes take more room when there is some.
import { drawAssembly, drawSource } from "./panes/code.ts";
import { drawFooter, drawHeader, footerHeight } from "./panes/frame.ts";
import { drawHelp } from "./panes/help.ts";
import { drawLog } from "./panes/log.ts";
import { drawRam, drawRegisters, drawSlots } from "./panes/memory.ts";
import { drawProblems } from "./panes/problems.ts";
import { drawPorts, drawPower, drawSpeaker } from "./panes/readings.ts";
import { drawTimeline, drawWaves } from "./panes/timeline.ts";
import { drawToy, drawToyStrip } from "./panes/toy.ts";
import { drawTasks, drawVariables } from "./panes/variables.ts";
import type { Area } from "./screen/area.ts";
import type { TerminalSimulator } from "./terminal-simulator.ts";

const SMALLEST = { width: 40, height: 10 };
/** From this width on, the toy and the code are side by side. */
const WIDE = 160;
/** From this height on, the code has the memory under it. */
const TALL = 40;
const POWER_WIDTH = 32;

export function drawScreen(
  screen: Area,
  sim: TerminalSimulator,
  press: (key: string) => void,
): void {
  if (screen.width < SMALLEST.width || screen.height < SMALLEST.height) {
    ["Too small.", "80x24 is best.", "q quits."].forEach((text, y) => screen.write(0, y, text));
    return;
  }
  const [header, body, footer] = screen.rows(1, screen.height - 1 - footerHeight(screen, sim));
  drawHeader(header, sim);
  drawFooter(footer, sim, press);
  if (sim.ui.showsHelp) return drawHelp(body, sim);
  const room = drawProblems(body, sim);
  const { view } = sim.ui;
  if (view === "Waves") drawWaves(room, sim);
  else if (view === "Memory") drawMemoryView(room, sim);
  else if (room.width >= WIDE) {
    const [toy, code] = room.columns(Math.floor(room.width * (view === "Toy" ? 0.5 : 0.42)));
    drawToyView(toy, sim);
    drawCodeView(code, sim);
  } else if (view === "Toy") drawToyView(room, sim);
  else drawCodeView(drawToyStrip(room, sim), sim);
}

function drawToyView(area: Area, sim: TerminalSimulator): void {
  const [readings, ports, rest] = drawToy(area, sim).rows(5, 2);
  const [speaker, power] = readings.columns(
    Math.max(area.width - POWER_WIDTH - 1, area.width >> 1),
  );
  drawSpeaker(speaker, sim);
  drawPower(power, sim);
  drawPorts(ports, sim);
  const timelineHeight = rest.height < 6 ? 0 : Math.ceil(rest.height * 0.55);
  drawLog(rest.part(0, drawTimeline(rest.part(0, 0, Infinity, timelineHeight), sim)), sim);
}

function drawCodeView(area: Area, sim: TerminalSimulator): void {
  const { width, height } = area;
  const memoryHeight = height >= TALL ? 14 : 0;
  const stateHeight = height < 14 ? 0 : Math.floor((height - memoryHeight) / 3);
  const codeHeight = height - memoryHeight - stateHeight - 1;
  const [code, state, registers, memory] = area.rows(codeHeight, stateHeight, 1);
  if (sim.source.location) {
    const [source, assembly] = code.columns(width - Math.min(44, Math.floor(width * 0.36)));
    drawSource(source, sim);
    drawAssembly(assembly, sim);
  } else drawAssembly(code, sim);
  const [variables, tasks] = state.columns(Math.floor(width * 0.42));
  drawVariables(variables, sim);
  drawTasks(tasks, sim);
  drawRegisters(registers, sim);
  drawRam(drawSlots(memory, sim), sim);
}

function drawMemoryView(area: Area, sim: TerminalSimulator): void {
  const [registers, rest] = area.rows(1);
  drawRegisters(registers, sim);
  drawRam(drawSlots(rest, sim), sim);
}
