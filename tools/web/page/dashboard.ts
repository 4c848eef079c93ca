import type { Location } from "../../../runtime/debug/source-map.ts";
import type { Frame } from "../../live/frame.ts";
import { t } from "../../texts/texts.ts";
import { withOnlyInputs } from "../lesson-inputs.ts";
import type { Pane, Send } from "./chip-link.ts";
import { button, byId, element, fill, setText } from "./dom.ts";
import type { Loudspeaker } from "./loudspeaker.ts";
import { memoryPane } from "./panes/memory.ts";
import { pinsPane, powerPane, speakerPane } from "./panes/readings.ts";
import { timelinePane } from "./panes/timeline.ts";
import { toyPane } from "./panes/toy.ts";
import { transportPane } from "./panes/transport.ts";
import { logPane, variablesPane } from "./panes/variables.ts";
import { TabbedPanel } from "./tabs.ts";

/** Every pane that shows the running chip. */
export class Dashboard {
  private readonly panes: readonly Pane[];
  private readonly notice = element("span", { id: "notice", role: "status" });
  private frame: Frame | undefined;
  /** In a lesson, the only inputs that are shown. */
  lessonInputs: readonly string[] | undefined;

  constructor(
    send: Send,
    speaker: Loudspeaker,
    budgets: HTMLElement,
    goTo: (at: Location) => void,
  ) {
    const hand = withLatchSwitch(send);
    const isUsed = (pin: string): boolean => this.lessonInputs?.includes(pin) ?? true;
    const readings = [toyPane(hand), speakerPane(speaker), pinsPane(hand, isUsed), powerPane(send)];
    const [toy, sound, pins, power] = readings.map(({ root }) => root);
    const idle = element("p", "idle faint", t("toy.idle"));
    fill(byId("readings"), idle, toy, sound, pins, budgets, power);

    const inside = {
      [t("tab.timeline")]: timelinePane(send),
      [t("tab.memory")]: memoryPane(),
      [t("tab.variables")]: variablesPane(send, goTo),
      [t("tab.log")]: logPane(),
    };
    const pages = Object.entries(inside).map(([name, { root }]) => [name, root]);
    const redraw = () => this.draw(this.frame);
    new TabbedPanel(byId("inspector"), Object.fromEntries(pages), redraw, this.notice);
    this.panes = [transportPane(send), ...readings, ...Object.values(inside)];
    redraw();
  }

  draw(frame: Frame | undefined): void {
    this.frame = frame;
    document.body.classList.toggle("unloaded", !frame);
    byId("transport").inert = !frame;
    setText(this.notice, frame?.notice ?? "");
    if (!frame) return;
    const shown = this.lessonInputs ? withOnlyInputs(frame, this.lessonInputs) : frame;
    for (const pane of this.panes) if (!pane.root.hidden) pane.draw(shown);
  }
}

/** A finger has no Shift key and no right button, so a switch makes every press latch. */
function withLatchSwitch(send: Send): Send {
  let isLatching = false;
  const latch = button(t("toy.latch"), () => (latch.ariaPressed = `${(isLatching = !isLatching)}`));
  Object.assign(latch, { id: "latch", ariaPressed: "false", title: t("toy.latchHelp") });
  byId("run-state").before(latch);
  return (command) =>
    send(isLatching && command.kind === "hold" ? { ...command, kind: "latch" } : command);
}
