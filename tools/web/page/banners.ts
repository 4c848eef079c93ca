// Messages across the top of the page, which stay until they are dealt with.
import { t } from "../../texts/texts.ts";
import { button, byId, element, prose } from "./dom.ts";
import { iconButton } from "./icons.ts";

const shown = new Map<string, HTMLElement>();

/** Replaces the last banner on the same topic. Each action is a button. */
export function showBanner(
  topic: string,
  text: string,
  actions: Readonly<Record<string, () => void>> = {},
): void {
  hideBanner(topic);
  const banner = element(
    "div",
    "banner",
    element("p", {}, ...prose(text)),
    ...Object.entries(actions).map(([label, act]) => button(label, act)),
    iconButton("close", t("page.dismiss"), () => hideBanner(topic)),
  );
  shown.set(topic, banner);
  byId("banners").append(banner);
}

export function hideBanner(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

export function showInternalError(cause: string): void {
  showBanner("internal", t("page.internal", { cause }));
}
