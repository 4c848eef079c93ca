// The speaker, the power and the ports.
import { PINS_PER_PORT, SUPPLY_VOLTS } from "../../../chip/parts.ts";
import { type ChannelView, USUAL_BATTERY_MAH } from "../../../runtime/debug/views.ts";
import type { PowerMode } from "../../../runtime/events.ts";
import { fileNameOf } from "../../host/paths.ts";
import { askForSupply, clickKey } from "../actions.ts";
import { currentText, lifeText } from "../../live/format.ts";
import { bar } from "../screen/text.ts";
import type { Area } from "../screen/area.ts";
import type { Span } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

const METER_DECIBELS = 42;
const LEVELS = " ▁▂▃▄▅▆▇█";

export const MODES: Readonly<Record<PowerMode, Span>> = {
  running: ["running", "green"],
  slow: ["slow", "yellow"],
  halted: ["halted", "cyan"],
  reset: ["held in reset", "error"],
};

/** As the ear hears it, from 0 to 1. */
const loudness = (level: number): number =>
  Math.max(0, Math.min(1, 1 + (20 * Math.log10(level)) / METER_DECIBELS));

function soundNote({ isMuted, hasSoundDevice, pacer }: TerminalSimulator): string {
  if (isMuted) return "muted";
  if (!hasSoundDevice) return "silent: no sound device";
  return pacer.isRealTime ? "" : "silent at this speed";
}

export function drawSpeaker(area: Area, sim: TerminalSimulator): void {
  const { output, volume, level, channels } = sim.session.view.sound();
  const [meter, list] = area.titled("Speaker", soundNote(sim)).rows(1);
  const setting = output === "off" ? "off" : `${output.toUpperCase()}, volume ${volume}`;
  meter.write(0, 0, ...bar(loudness(level), meter.width - 16, "green"));
  meter.writeRight(0, [setting, "faint"]);
  const width = Math.floor(list.width / Math.ceil(channels.length / list.height));
  channels.forEach((channel, index) => {
    const x = Math.floor(index / list.height) * width;
    drawChannel(list.part(x, index % list.height, width - 1, 1), index, channel);
  });
}

function drawChannel(row: Area, index: number, { sound, level, progress }: ChannelView): void {
  const mark = LEVELS[Math.ceil(loudness(level) * (LEVELS.length - 1))];
  const x = row.write(0, 0, [`${index} `, "faint"], [mark, "green"], " ");
  if (sound === undefined) return void row.write(x, 0, ["-", "faint"]);
  const barWidth = row.width > 32 ? Math.floor(row.width / 3) : 0;
  row.part(x, 0, row.width - x - barWidth).write(0, 0, fileNameOf(sound));
  row.writeRight(0, ...bar(progress, barWidth, "cyan", "━─"));
}

export function drawPower(area: Area, sim: TerminalSimulator): void {
  const { mode, volts, microamps, averageMicroamps, batteryHours } = sim.session.view.power();
  const inside = area.titled("Power");
  const label = (text: string): Span => [text.padEnd(8), "faint"];
  const supply = `${volts.toFixed(Number.isInteger(volts * 10) ? 1 : 2)} V`;
  inside.write(
    0,
    0,
    label("chip"),
    MODES[mode],
    mode === "reset" ? "" : `, ${currentText(microamps)}`,
  );
  inside.link(
    0,
    1,
    [label("supply"), [supply, volts < SUPPLY_VOLTS.least ? "error" : "plain"]],
    () => askForSupply(sim),
  );
  inside.write(0, 2, label("average"), currentText(averageMicroamps));
  inside.write(0, 3, label("battery"), lifeText(batteryHours), [
    ` (${USUAL_BATTERY_MAH / 1000} Ah)`,
    "faint",
  ]);
}

/** An input pin can be pressed with the mouse. */
export function drawPorts(area: Area, sim: TerminalSimulator): void {
  const inside = area.titled("Ports", "pins 0 to 3; inputs 1 0, outputs ● ○");
  const gap = inside.width >= 70 ? " " : "";
  let x = 0;
  sim.session.view.pins().forEach(({ name, level, isOutput }, pin) => {
    if (pin % PINS_PER_PORT === 0)
      x = inside.write(x, 0, pin > 0 ? `${gap} ` : "", [`${name[0]} `, "strong"]);
    if (isOutput) x = inside.write(x, 0, level ? ["●", "yellow"] : "○", gap);
    else
      x = inside.link(x, 0, [`${level}${gap}`], (_x, _y, isRight) => clickKey(sim, name, isRight));
  });
}
