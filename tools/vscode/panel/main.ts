// The page of the toy's panel: the playground's own panes, with the debug adapter in place of a worker.
import type { ToPanel } from "../../dap/protocol.ts";
import type { ToChip } from "../../live/driver.ts";
import { localeOf, useLocale } from "../../texts/texts.ts";
import { element, fill } from "../../web/page/dom.ts";
import { Loudspeaker } from "../../web/page/loudspeaker.ts";
import { pinsPane, powerPane, speakerPane } from "../../web/page/panes/readings.ts";
import { timelinePane } from "../../web/page/panes/timeline.ts";
import { toyPane } from "../../web/page/panes/toy.ts";
import { runStatePane, speedPane } from "../../web/page/panes/transport.ts";

declare function acquireVsCodeApi(): { postMessage(message: ToChip): void };

useLocale(localeOf(document.documentElement.lang) ?? "en");

const editor = acquireVsCodeApi();
const send = (message: ToChip): void => editor.postMessage(message);
const speaker = new Loudspeaker();

const controls = [speedPane(send), runStatePane(element("span", { id: "run-state" }))];
const readings = [
  toyPane(send),
  speakerPane(speaker),
  timelinePane(send),
  pinsPane(send),
  powerPane(send),
];
const notice = element("p", { id: "notice", role: "status" });
const main = element("div", { id: "readings" }, ...readings.map(({ root }) => root));
const bar = element("div", "bar", ...controls.map(({ root }) => root));
fill(document.body, bar, notice, main);

function decode(base64: string): Int16Array {
  return new Int16Array(
    Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)).buffer,
  );
}

addEventListener("message", ({ data }: MessageEvent<ToPanel | { hasEnded: true }>) => {
  if ("samples" in data) return speaker.play(decode(data.samples));
  if ("hasEnded" in data) {
    main.inert = bar.inert = true;
    notice.textContent = "The toy is switched off. F5 starts it again.";
    return;
  }
  requestAnimationFrame(() => {
    send({ kind: "drawn" });
    for (const pane of [...controls, ...readings]) pane.draw(data.frame);
  });
});

send({ kind: "drawn" });
// Any command is answered with a frame, even by a toy that is paused.
send({ kind: "span", steps: 0 });
