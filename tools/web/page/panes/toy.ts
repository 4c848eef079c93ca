import type { Frame } from "../../../live/frame.ts";
import type { Pane, Send } from "../chip-link.ts";
import { element, fill, whenChanged } from "../dom.ts";
import { type Picture, pictureOf } from "./parts.ts";

/** The program's parts, worked by pointer, by Tab and Space, or by the digit keys. */
export function toyPane(send: Send): Pane {
  const root = element("div", { id: "toy" });
  let pictures: Picture[] = [];
  let latest: Frame | undefined;

  const rebuild = whenChanged<unknown>(() => {
    const { parts, controls } = latest!;
    const digitOf = (target: string) => controls.find((each) => each.target === target)?.digit;
    pictures = parts.map((part) => pictureOf(part, { send, digitOf }));
    const figures = parts.map(({ kind, name, pins }, at) => {
      const caption = element("figcaption", {}, name, element("small", {}, pins.join(" ")));
      const className = pins.length > 0 || kind !== "button" ? kind : "bare-pin";
      return element("figure", { className, ariaLabel: name }, ...pictures[at].body, caption);
    });
    fill(root, ...figures);
  });

  listenToDigits(send, () => latest);
  return {
    root,
    draw(frame) {
      latest = frame;
      rebuild(
        frame.parts.map(({ kind, name, pins, keys, columns, settings }) => [
          [kind, name, pins, columns],
          keys.map(({ label }) => label),
          settings.map(({ choices }) => choices),
        ]),
      );
      frame.parts.forEach((part, at) => pictures[at].update(part, frame.cycle));
    },
  };
}

function listenToDigits(send: Send, latest: () => Frame | undefined): void {
  /** What each key of the keyboard is holding down. */
  const held = new Map<string, string>();
  const letGo = (code: string): void => {
    const target = held.get(code);
    held.delete(code);
    if (target !== undefined) send({ kind: "letGo", target });
  };

  addEventListener("keydown", (event) => {
    const { code, repeat, ctrlKey, metaKey, altKey, shiftKey } = event;
    const typed = "#editor, select, input:not([type=range], [type=checkbox])";
    const isTyping = event.target instanceof Element && event.target.closest(typed);
    const digit = /^(?:Digit|Numpad)(\d)$/.exec(code)?.[1];
    const frame = latest();
    if (!frame || !digit || isTyping || repeat || ctrlKey || metaKey || altKey) return;
    const target = frame.controls.find((control) => control.digit === digit)?.target;
    if (target === undefined) return;
    const setting = frame.parts.flatMap((part) => part.settings).find((s) => s.target === target);
    if (!setting) {
      held.set(code, target);
      return send({ kind: shiftKey ? "latch" : "hold", target });
    }
    const { choices } = setting;
    const value = choices[(choices.indexOf(setting.value) + 1) % choices.length];
    if (value !== undefined) send({ kind: "input", action: { action: "set", target, value } });
  });
  addEventListener("keyup", ({ code }) => letGo(code));
  addEventListener("blur", () => held.forEach((_, code) => letGo(code)));
}
