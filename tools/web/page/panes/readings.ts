// The speaker, the pins and the power.
import { PINS_PER_PORT, SUPPLY_VOLTS } from "../../../../chip/parts.ts";
import { USUAL_BATTERY_MAH } from "../../../../runtime/debug/views.ts";
import { fileNameOf } from "../../../host/paths.ts";
import { currentText, lifeText } from "../../../live/format.ts";
import { t, textIfAny } from "../../../texts/texts.ts";
import type { Pane, Send } from "../chip-link.ts";
import { element, fill, setText } from "../dom.ts";
import { iconButton } from "../icons.ts";
import type { Loudspeaker } from "../loudspeaker.ts";
import { voltage } from "./parts.ts";
import { pressable } from "./pressable.ts";

export function speakerPane(speaker: Loudspeaker): Pane {
  const mute = iconButton("speaker", t("toy.mute"), () => {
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
      const text = names.length > 0 ? [...new Set(names)].join(", ") : t("toy.silent");
      setText(playing, isRealTime || names.length === 0 ? text : t("toy.unheard", { names: text }));
    },
  };
}

/** An input that is wired to nothing is left out unless it `isUsed`. */
export function pinsPane(send: Send, isUsed: (pin: string) => boolean = () => true): Pane {
  const ports = element("div", "ports");
  let keys: HTMLButtonElement[] = [];
  return {
    root: element("div", {}, heading(t("toy.pins"), t("toy.pinsNote")), ports),
    draw({ pins }) {
      if (keys.length !== pins.length) {
        keys = pins.map(({ name }) => pressable(name, send));
        const firsts = pins.flatMap((_, at) => (at % PINS_PER_PORT === 0 ? [at] : []));
        const port = (at: number) =>
          element("div", {}, pins[at].name[0], ...keys.slice(at, at + PINS_PER_PORT).toReversed());
        fill(ports, ...firsts.map(port));
      }
      pins.forEach(({ name, level, isOutput, isDown, part }, at) => {
        keys[at].toggleAttribute("inert", !isOutput && !part && !isUsed(name));
        const title = `${name}: ${t(isOutput ? "toy.output" : "toy.input")} ${level}${part ? `, ${part}` : ""}`;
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
  const supply = voltage(t("toy.supply"), SUPPLY_VOLTS.most, (volts) =>
    send({ kind: "input", action: { action: "vdd", volts: Number(volts) } }),
  );
  const [now, life] = [element("p"), element("p", "faint")];
  return {
    root: element("div", {}, heading(t("toy.power")), supply.root, now, life),
    draw({ power: { volts, microamps, averageMicroamps, batteryHours } }) {
      supply.show(volts);
      const currents = { now: currentText(microamps), average: currentText(averageMicroamps) };
      setText(now, t("toy.current", currents));
      const time = lifeText(batteryHours).replace(
        /[a-z]+/g,
        (word) => textIfAny(`life.${word}`) ?? word,
      );
      setText(life, t("toy.life", { capacity: USUAL_BATTERY_MAH, time }));
    },
  };
}

export function heading(title: string, aside: string | HTMLElement = ""): HTMLElement {
  return element("div", "heading", element("h3", {}, title), element("span", "faint", aside));
}
