// Run, pause, step and speed, with their keys.
import { clockText } from "../../../live/format.ts";
import type { Command } from "../../../live/driver.ts";
import type { Frame } from "../../../live/frame.ts";
import type { Pane, Send } from "../chip-link.ts";
import { button, byId, element, fill, setText, whenChanged } from "../dom.ts";
import { icon, iconButton, type IconName } from "../icons.ts";

const RUN_KEY = "F8";
const MODES = { running: "awake", slow: "dozing", halted: "asleep", reset: "held in reset" };

const STEPS: readonly (readonly [IconName, label: string, key: string, Command])[] = [
  ["restart", "Restart", "Shift+F8", { kind: "restart" }],
  ["back", "Step back a line", "Shift+F10", { kind: "back", by: "line" }],
  ["over", "Step a line", "F10", { kind: "step", by: "over" }],
  ["into", "Step into a call", "F7", { kind: "step", by: "into" }],
  ["out", "Step out of a call", "Shift+F7", { kind: "step", by: "out" }],
  ["previous", "Step back an instruction", "Shift+F4", { kind: "back", by: "instruction" }],
  ["next", "Step an instruction", "F4", { kind: "step", by: "instruction" }],
];

export const TRANSPORT_KEYS: readonly (readonly [key: string, meaning: string])[] = [
  [RUN_KEY, "Run or pause"],
  ...STEPS.map(([, label, key]) => [key, label] as const),
];

function stateOf({ fault, isPaused, isStepping, power }: Frame): string {
  if (fault) return "faulted";
  if (isPaused) return "paused";
  return isStepping ? "stepping" : MODES[power.mode];
}

export function transportPane(send: Send): Pane {
  const run = button("Pause", () => send({ kind: "togglePause" }), "primary");
  run.title = `Run or pause (${RUN_KEY})`;
  const steps = STEPS.map(([name, label, key, command]) =>
    Object.assign(
      iconButton(name, label, () => send(command)),
      { title: `${label} (${key})` },
    ),
  );
  const speed = element("output", { ariaLabel: "Speed" }, "1x");
  const root = byId("transport");
  fill(
    root,
    run,
    element("div", "group", ...steps),
    element(
      "div",
      "group",
      iconButton("less", "Slower", () => send({ kind: "speed", steps: -1 })),
      speed,
      iconButton("more", "Faster", () => send({ kind: "speed", steps: 1 })),
    ),
  );

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    const pressed = `${event.shiftKey ? "Shift+" : ""}${event.key}`;
    const control = pressed === RUN_KEY ? run : steps[STEPS.findIndex((s) => s[2] === pressed)];
    if (!control) return;
    event.preventDefault();
    control.click();
  });

  const [clock, state] = [element("span", "clock"), element("span", "pill")];
  fill(byId("run-state"), clock, state);
  const drawRun = whenChanged((isPaused: boolean) =>
    fill(run, icon(isPaused ? "run" : "pause"), isPaused ? "Run" : "Pause"),
  );
  return {
    root,
    draw(frame) {
      drawRun(frame.isPaused);
      setText(speed, frame.speed);
      setText(clock, clockText(frame.cycle, frame.isStill ? 6 : 1));
      setText(state, (state.dataset.state = stateOf(frame)));
    },
  };
}
