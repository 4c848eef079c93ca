// Chooses the page's language. It is imported first, since other modules make texts as they load.
import { type Locale, localeOf, t, type TextKey, useLocale } from "../../texts/texts.ts";
import { prefer, preference } from "./preferences.ts";

const wishes = [new URLSearchParams(location.search).get("lang"), preference("language")];
const locale = [...wishes, ...navigator.languages].map((tag) => localeOf(tag ?? "")).find(Boolean);

useLocale(locale ?? "en");
document.documentElement.lang = locale ?? "en";
for (const each of document.querySelectorAll<HTMLElement>("[data-text], [data-label]")) {
  const { text, label } = each.dataset;
  if (text) each.textContent = t(text as TextKey);
  if (label) each.ariaLabel = t(label as TextKey);
}
document.body.dataset.dropText = t("files.dropHere");

/** Loads the page again. The address says it too, for a browser that keeps no preferences. */
export function switchLanguage(to: Locale): void {
  prefer("language", to);
  location.search = `lang=${to}`;
}
