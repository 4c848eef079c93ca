// Run, pause, step and speed, with their keys.
import { clockText } from "../../../live/format.ts";
import type { Command } from "../../../live/driver.ts";
import type { Frame } from "../../../live/frame.ts";
import { t, textIfAny } from "../../../texts/texts.ts";
import type { Pane, Send } from "../chip-link.ts";
import { button, byId, element, fill, setText, whenChanged } from "../dom.ts";
import { icon, iconButton, type IconName } from "../icons.ts";

const RUN_KEY = "F8";
const MODES = { running: "awake", slow: "dozing", halted: "asleep", reset: "reset" } as const;

const STEPS: readonly (readonly [IconName, label: string, key: string, Command])[] = [
  ["restart", t("run.restart"), "Shift+F8", { kind: "restart" }],
  ["back", t("run.back"), "Shift+F10", { kind: "back", by: "line" }],
  ["over", t("run.over"), "F10", { kind: "step", by: "over" }],
  ["into", t("run.into"), "F7", { kind: "step", by: "into" }],
  ["out", t("run.out"), "Shift+F7", { kind: "step", by: "out" }],
  ["previous", t("run.previous"), "Shift+F4", { kind: "back", by: "instruction" }],
  ["next", t("run.next"), "F4", { kind: "step", by: "instruction" }],
];

export const TRANSPORT_KEYS: readonly (readonly [key: string, meaning: string])[] = [
  [RUN_KEY, t("run.toggle")],
  ...STEPS.map(([, label, key]) => [key, label] as const),
];

function stateOf({ fault, isPaused, isStepping, power }: Frame) {
  if (fault) return "faulted";
  if (isPaused) return "paused";
  return isStepping ? "stepping" : MODES[power.mode];
}

export function transportPane(send: Send): Pane {
  const run = button(t("run.pause"), () => send({ kind: "togglePause" }), "primary");
  run.title = `${t("run.toggle")} (${RUN_KEY})`;
  const steps = STEPS.map(([name, label, key, command]) =>
    Object.assign(
      iconButton(name, label, () => send(command)),
      { title: `${label} (${key})` },
    ),
  );
  const [speed, state] = [speedPane(send), runStatePane(byId("run-state"))];
  const root = byId("transport");
  fill(root, run, element("div", "group", ...steps), speed.root);

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    const pressed = `${event.shiftKey ? "Shift+" : ""}${event.key}`;
    const control = pressed === RUN_KEY ? run : steps[STEPS.findIndex((s) => s[2] === pressed)];
    if (!control) return;
    event.preventDefault();
    control.click();
  });

  const drawRun = whenChanged((isPaused: boolean) =>
    fill(run, icon(isPaused ? "run" : "pause"), t(isPaused ? "run.run" : "run.pause")),
  );
  return {
    root,
    draw(frame) {
      drawRun(frame.isPaused);
      speed.draw(frame);
      state.draw(frame);
    },
  };
}

export function speedPane(send: Send): Pane {
  const speed = element("output", { ariaLabel: t("run.speed") }, "1x");
  const slower = iconButton("less", t("run.slower"), () => send({ kind: "speed", steps: -1 }));
  const faster = iconButton("more", t("run.faster"), () => send({ kind: "speed", steps: 1 }));
  return {
    root: element("div", "group", slower, speed, faster),
    draw: (frame) =>
      setText(
        speed,
        frame.speed.replace(/instr\/s|fastest/, (word) => textIfAny(`speed.${word}`)!),
      ),
  };
}

/** The chip's clock, and what the chip is doing. */
export function runStatePane(root: HTMLElement): Pane {
  const [clock, state] = [element("span", "clock"), element("span", "pill")];
  fill(root, clock, state);
  return {
    root,
    draw(frame) {
      setText(clock, clockText(frame.cycle, frame.isStill ? 6 : 1));
      state.dataset.state = stateOf(frame);
      setText(state, t(`state.${stateOf(frame)}`));
    },
  };
}
