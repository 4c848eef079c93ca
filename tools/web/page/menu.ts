// The right of the header: downloads, sharing, the manual, the language, the theme and the keys.
import { currentLocale, type Locale, LOCALES, t, translatedPath } from "../../texts/texts.ts";
import { button, byId, element, fill, showDialog } from "./dom.ts";
import { icon, iconButton } from "./icons.ts";
import { switchLanguage } from "./locale.ts";
import { TRANSPORT_KEYS } from "./panes/transport.ts";
import { prefer, preference } from "./preferences.ts";

export interface MenuActions {
  download(format: "rom" | "asm"): void;
  share(): void;
}

const KEYS = [
  [t("keys.digitKeys"), t("keys.digits")],
  ["F2", t("keys.focus")],
  ["Esc, Tab", t("keys.leave")],
  ["Ctrl+Space", t("keys.complete")],
  ["Ctrl+.", t("keys.fix")],
  ["F9", t("keys.breakpoint")],
  ["Shift+F9", t("keys.rule")],
  ...TRANSPORT_KEYS,
];

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  prefer("theme", (dataset.theme = isDark ? "light" : "dark"));
}

function showKeys(): void {
  const rows = KEYS.map(([key, meaning]) =>
    element("tr", {}, element("th", {}, element("kbd", {}, key)), element("td", {}, meaning)),
  );
  showDialog(
    t("menu.keys"),
    element("table", {}, ...rows),
    element("p", "faint", t("menu.saved")),
    currentLocale() !== "en" && element("p", "faint", t("translated")),
    element("p", {}, element("a", { href: "licences.txt", target: "_blank" }, t("menu.licences"))),
  );
}

export function drawMenu({ download, share }: MenuActions): void {
  const theme = preference("theme");
  if (theme) document.documentElement.dataset.theme = theme;
  const downloader = (name: string, format: "rom" | "asm") => {
    const title = t("files.download", { name });
    const properties = { title, ariaLabel: title, onclick: () => download(format) };
    return element("button", { ...properties, className: "download" }, icon("download"), name);
  };
  const manual = `manual.html#${translatedPath("README.md", currentLocale()).replace(/\.md$/, "")}`;
  // Each is in its own language, for whoever cannot read the page as it is.
  const languages = (Object.keys(LOCALES) as Locale[])
    .filter((lang) => lang !== currentLocale())
    .map((lang) =>
      Object.assign(
        button(LOCALES[lang], () => switchLanguage(lang), "link"),
        { lang },
      ),
    );
  fill(
    byId("menu"),
    downloader("ROM", "rom"),
    downloader(t("tab.assembly"), "asm"),
    button(t("send.title"), share),
    element("a", { href: manual, target: "_blank" }, t("menu.manual")),
    ...languages,
    iconButton("theme", t("menu.theme"), switchTheme),
    iconButton("help", t("menu.keys"), showKeys),
  );
}
