// The right of the header: downloads, the theme and the list of keys.
import { button, byId, element, fill } from "./dom.ts";
import { icon, iconButton } from "./icons.ts";
import { TRANSPORT_KEYS } from "./panes/transport.ts";
import { prefer, preference } from "./preferences.ts";

const KEYS = [
  ["1 to 0", "Work the toy's buttons, outside the editor; with Shift, latch them"],
  ["F2", "Go between the editor and the toy"],
  ["Esc, Tab", "Leave the editor for the next control"],
  ["Ctrl+Space", "Complete a name"],
  ["F9", "Set or clear a breakpoint, as a click on the line's number does"],
  ["Shift+F9", "Give a breakpoint a condition, a count of hits or a message to log"],
  ...TRANSPORT_KEYS,
];

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  prefer("theme", (dataset.theme = isDark ? "light" : "dark"));
}

function helpDialog(): HTMLDialogElement {
  const rows = KEYS.map(([key, meaning]) =>
    element("tr", {}, element("th", {}, element("kbd", {}, key)), element("td", {}, meaning)),
  );
  const licences = element("a", { href: "licences.txt", target: "_blank" }, "Licences");
  const dialog = element(
    "dialog",
    { ariaLabel: "Keys" },
    element("h2", {}, "Keys"),
    element("table", {}, ...rows),
    element("p", "faint", "Your work is saved in this browser as you type, and goes nowhere else."),
    element(
      "div",
      "actions",
      button("Close", () => dialog.close(), "primary"),
      licences,
    ),
  );
  return dialog;
}

export function drawMenu(download: (format: "rom" | "asm") => void): void {
  const theme = preference("theme");
  if (theme) document.documentElement.dataset.theme = theme;
  const help = helpDialog();
  const downloader = (label: string, format: "rom" | "asm") => {
    const title = `Download ${label}`;
    const properties = { title, ariaLabel: title, onclick: () => download(format) };
    return element("button", properties, icon("download"), label);
  };
  fill(
    byId("menu"),
    downloader("ROM", "rom"),
    downloader("Assembly", "asm"),
    iconButton("theme", "Light or dark", switchTheme),
    iconButton("help", "Keys", () => help.showModal()),
    help,
  );
}
