import type { Send } from "../chip-link.ts";
import { type Child, element } from "../dom.ts";

/** A button that is down for as long as a finger or a key is. Shift or a right click latches it. */
export function pressable(target: string, send: Send, ...face: Child[]): HTMLButtonElement {
  const key = element("button", { ariaLabel: target }, ...face);
  const press = (latches: boolean): void => send({ kind: latches ? "latch" : "hold", target });
  const letGo = (): void => send({ kind: "letGo", target });
  const isPress = (event: KeyboardEvent): boolean => event.key === " " || event.key === "Enter";

  key.addEventListener("pointerdown", ({ pointerId, shiftKey, button }) => {
    if (key.disabled) return;
    key.setPointerCapture(pointerId);
    press(shiftKey || button === 2);
  });
  key.addEventListener("lostpointercapture", letGo);
  key.addEventListener("contextmenu", (event) => event.preventDefault());
  key.addEventListener("keydown", (event) => {
    if (!isPress(event)) return;
    event.preventDefault();
    if (event.repeat) return;
    press(event.shiftKey);
    key.addEventListener("blur", letGo, { once: true });
  });
  key.addEventListener("keyup", (event) => {
    if (!isPress(event)) return;
    event.preventDefault();
    letGo();
  });
  // A screen reader sends a click alone.
  key.addEventListener("click", ({ detail }) => {
    if (detail > 0) return;
    press(false);
    letGo();
  });
  return key;
}
