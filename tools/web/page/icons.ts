import { element, svg } from "./dom.ts";

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  run: "M4.5 2.5v11l9-5.5z",
  pause: "M5 3v10M11 3v10",
  restart: "M3 8a5 5 0 1 0 1.8-3.8M4.2 1.5v3.2h3.2",
  over: "M2 9a6 6 0 0 1 11-2M13.6 3.5v4h-4M8 12.5v.1",
  back: "M14 9A6 6 0 0 0 3 7M2.4 3.5v4h4M8 12.5v.1",
  into: "M8 2v8M4.8 7 8 10.2 11.2 7M8 13.8v.1",
  out: "M8 10V2M4.8 5 8 1.8 11.2 5M8 13.8v.1",
  next: "M4 4l5 4-5 4M12 4v8",
  previous: "M12 4 7 8l5 4M4 4v8",
  less: "M4 8h8",
  more: "M4 8h8M8 4v8",
  close: "M4 4l8 8M12 4l-8 8",
  fold: "M4 10l4-4 4 4",
  download: "M8 2v8M4.8 7 8 10.2 11.2 7M3 13.5h10",
  theme: "M13.5 9.5A6 6 0 1 1 6.5 2.5a5 5 0 0 0 7 7z",
  help: "M5.5 5.5a2.5 2.5 0 1 1 3.7 2.2C8.4 8.2 8 8.7 8 10M8 13v.1",
  speaker: "M2 6v4h2.5L8 13V3L4.5 6zM10.7 5.5a3.5 3.5 0 0 1 0 5M12.7 3.5a6.5 6.5 0 0 1 0 9",
} as const;

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const attributes = { viewBox: "0 0 16 16", class: "icon", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: PATHS[name] }));
}

export function iconButton(name: IconName, label: string, onclick: () => void): HTMLButtonElement {
  const properties = { className: "quiet", title: label, ariaLabel: label, onclick };
  return element("button", properties, icon(name));
}
