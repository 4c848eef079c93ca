import { withCommas } from "../../../../lang/plain-text.ts";
import { t } from "../../../texts/texts.ts";
import type { BuildResult } from "../../jobs.ts";
import { element, fill } from "../dom.ts";
import { prefer, preference } from "../preferences.ts";
import { heading } from "./readings.ts";

function gauge(
  name: string,
  shares: readonly number[],
  size: number,
  unit: "words" | "nibbles" | "slots",
): HTMLElement {
  const used = shares.reduce((sum, share) => sum + share, 0);
  const bars = shares.map((share) => {
    const bar = element("span");
    bar.style.width = share > 0 ? `max(2px, ${(100 * share) / size}%)` : "0";
    return bar;
  });
  const figures = element(
    "span",
    {},
    t(`budget.${unit}`, { used: withCommas(used), size: withCommas(size) }),
  );
  return element(
    "div",
    "budget",
    element("b", {}, name),
    figures,
    element("div", "gauge", ...bars),
  );
}

/** How much of the chip the program takes. */
export class Budgets {
  private readonly release = element("input", {
    type: "checkbox",
    checked: preference("release") === "true",
  });
  private readonly gauges = element("div");
  readonly root: HTMLElement;

  constructor(onChange: () => void) {
    const title = t("budget.releaseHelp");
    const choice = element("label", { title }, this.release, ` ${t("budget.release")}`);
    this.root = element("div", { id: "budgets" }, heading(t("budget.title"), choice), this.gauges);
    this.release.addEventListener("change", () => {
      prefer("release", `${this.isRelease}`);
      onChange();
    });
  }

  get isRelease(): boolean {
    return this.release.checked;
  }

  show(built: BuildResult["built"]): void {
    if (!built) return fill(this.gauges);
    const { rom, ram, stack } = built.usage;
    const shares = t("budget.shares", {
      code: withCommas(rom.code),
      tables: withCommas(rom.tables),
      sound: withCommas(rom.sound),
    });
    fill(
      this.gauges,
      gauge("ROM", [rom.code, rom.tables, rom.sound], rom.size, "words"),
      element("p", "faint", `${built.part}: ${shares}`),
      gauge("RAM", [ram.used], ram.size, "nibbles"),
      gauge(t("budget.stack"), [stack.used], stack.size, "slots"),
    );
  }
}
