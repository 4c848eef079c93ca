import type { Location } from "../../../runtime/debug/source-map.ts";
import type { Frame } from "../../live/frame.ts";
import type { Pane, Send } from "./chip-link.ts";
import { byId, element, fill, setText } from "./dom.ts";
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

  constructor(
    send: Send,
    speaker: Loudspeaker,
    budgets: HTMLElement,
    goTo: (at: Location) => void,
  ) {
    const readings = [toyPane(send), speakerPane(speaker), pinsPane(send), powerPane(send)];
    const [toy, sound, pins, power] = readings.map(({ root }) => root);
    const idle = element("p", "idle faint", "The toy starts when the program builds.");
    fill(byId("readings"), idle, toy, sound, pins, budgets, power);

    const inside = {
      Timeline: timelinePane(send),
      "Registers and RAM": memoryPane(),
      Variables: variablesPane(send, goTo),
      Log: logPane(),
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
    if (frame) for (const pane of this.panes) if (!pane.root.hidden) pane.draw(frame);
  }
}
