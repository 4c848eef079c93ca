// The speaker, the pins and the power.
import { PINS_PER_PORT, SUPPLY_VOLTS } from "../../../../chip/parts.ts";
import { USUAL_BATTERY_MAH } from "../../../../runtime/debug/views.ts";
import { fileNameOf } from "../../../host/paths.ts";
import { currentText, lifeText } from "../../../live/format.ts";
import type { Pane, Send } from "../chip-link.ts";
import { element, fill, setText } from "../dom.ts";
import { iconButton } from "../icons.ts";
import type { Loudspeaker } from "../loudspeaker.ts";
import { voltage } from "./parts.ts";
import { pressable } from "./pressable.ts";

export function speakerPane(speaker: Loudspeaker): Pane {
  const mute = iconButton("speaker", "Mute", () => {
    speaker.isMuted = !speaker.isMuted;
    mute.ariaPressed = `${speaker.isMuted}`;
  });
  mute.ariaPressed = "false";
  const level = element("span");
  const playing = element("span", "playing");
  return {
    root: element("div", { id: "speaker" }, mute, element("div", "gauge", level), playing),
    draw({ sound, isRealTime }) {
      const names = sound.channels.flatMap((each) => (each.sound ? [fileNameOf(each.sound)] : []));
      level.style.width = `${100 * Math.sqrt(Math.min(1, sound.level))}%`;
      const text = names.length > 0 ? [...new Set(names)].join(", ") : "silent";
      setText(playing, isRealTime || names.length === 0 ? text : `${text} (heard only at 1x)`);
    },
  };
}

export function pinsPane(send: Send): Pane {
  const ports = element("div", "ports");
  let keys: HTMLButtonElement[] = [];
  return {
    root: element("div", {}, heading("Pins", "3 to 0; outputs are round"), ports),
    draw({ pins }) {
      if (keys.length !== pins.length) {
        keys = pins.map(({ name }) => pressable(name, send));
        const firsts = pins.flatMap((_, at) => (at % PINS_PER_PORT === 0 ? [at] : []));
        const port = (at: number) =>
          element("div", {}, pins[at].name[0], ...keys.slice(at, at + PINS_PER_PORT).toReversed());
        fill(ports, ...firsts.map(port));
      }
      pins.forEach(({ name, level, isOutput, isDown, part }, at) => {
        const title = `${name}: ${isOutput ? "output" : "input"} ${level}${part ? `, ${part}` : ""}`;
        if (keys[at].title === title && keys[at].ariaPressed === `${isDown}`) return;
        Object.assign(keys[at], {
          title,
          ariaLabel: title,
          ariaPressed: `${isDown}`,
          textContent: `${level}`,
          className: level ? "high" : "",
          disabled: isOutput,
        });
      });
    },
  };
}

export function powerPane(send: Send): Pane {
  const supply = voltage("Supply", SUPPLY_VOLTS.most, (volts) =>
    send({ kind: "input", action: { action: "vdd", volts: Number(volts) } }),
  );
  const [now, life] = [element("p"), element("p", "faint")];
  return {
    root: element("div", {}, heading("Power"), supply.root, now, life),
    draw({ power: { volts, microamps, averageMicroamps, batteryHours } }) {
      supply.show(volts);
      setText(now, `${currentText(microamps)} now, ${currentText(averageMicroamps)} on average`);
      setText(life, `At that, ${USUAL_BATTERY_MAH} mAh lasts ${lifeText(batteryHours)}.`);
    },
  };
}

export function heading(title: string, aside: string | HTMLElement = ""): HTMLElement {
  return element("div", "heading", element("h3", {}, title), element("span", "faint", aside));
}
