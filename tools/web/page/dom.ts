// The only way in which the page makes elements. A string always becomes text, never markup.
import { t } from "../../texts/texts.ts";
import { bytesOf, type Contents } from "../project.ts";

export type Child = Node | string | false | undefined;
type Tags = HTMLElementTagNameMap;
type Properties<Tag extends keyof Tags> = Partial<Omit<Tags[Tag], "innerHTML" | "outerHTML">>;

const SVG = "http://www.w3.org/2000/svg";
const DOWNLOAD_KEPT_MS = 60_000;

/** A string in place of the properties is the class. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Properties<Tag> | string = {},
  ...children: Child[]
): Tags[Tag] {
  const made = document.createElement(tag);
  Object.assign(made, typeof properties === "string" ? { className: properties } : properties);
  if (children.length > 0) fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function svg(tag: string, attributes: Record<string, string>, ...children: Node[]) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export const byId = (id: string): HTMLElement => document.getElementById(id)!;

export function button(label: Child, onclick: () => void, className = ""): HTMLButtonElement {
  return element("button", { type: "button", onclick, className }, label);
}

/** Leaves text that is right already alone, so that a selection in it survives. */
export function setText(target: Node, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Calls `draw` only with data that differs from the last. */
export function whenChanged<Data>(draw: (data: Data) => void): (data: Data) => void {
  let last: string | undefined = "";
  return (data) => {
    const key = JSON.stringify(data);
    if (key !== last) draw(data);
    last = key;
  };
}

/** Text in which `backticks` mark code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? element("code", {}, part) : part));
}

/** A modal dialog, which is thrown away when it closes. */
export function showDialog(title: string, ...children: Child[]): HTMLDialogElement {
  const close = button(t("page.close"), () => dialog.close());
  const head = element("div", "title", element("h2", {}, title), close);
  const dialog = element("dialog", { ariaLabel: title }, head, ...children);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export function download(name: string, contents: Contents): void {
  const blob = new Blob([bytesOf(contents).slice()], { type: "application/octet-stream" });
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS);
}
