// Arranges the panes for the window's width, with a handle between neighbours to resize them.
import { t } from "../../texts/texts.ts";
import { byId, element, fill } from "./dom.ts";
import { prefer, preference } from "./preferences.ts";

/** A pane by its id, or a group. Without a size, it is as large as what it holds. */
interface Box {
  readonly size?: number;
  readonly id?: string;
  /** A stack is as tall as its panes together, whose sizes are hundredths of the window. */
  readonly flow?: "row" | "column" | "stack";
  readonly children?: readonly Box[];
}

const SMALLEST_PX = 90;
const KEY_STEP_PX = 24;
const KEY_STEPS: Readonly<Record<string, number | undefined>> = {
  ArrowLeft: -KEY_STEP_PX,
  ArrowUp: -KEY_STEP_PX,
  ArrowRight: KEY_STEP_PX,
  ArrowDown: KEY_STEP_PX,
};

const pane = (id: string, size?: number): Box => ({ id, size });
const group =
  (flow: Box["flow"]) =>
  (size: number, ...children: Box[]): Box => ({ flow, size, children });
const [row, column, stack] = [group("row"), group("column"), group("stack")];
const TASK = pane("task");

const LAYOUTS = {
  laptop: row(
    1,
    column(75, row(66, pane("source", 60), pane("beside", 40)), pane("inspector", 34)),
    pane("device", 25),
  ),
  "laptop lesson": row(
    1,
    column(33, pane("beside", 1), TASK),
    column(43, pane("source", 66), pane("inspector", 34)),
    pane("device", 24),
  ),
  tablet: column(
    1,
    row(56, pane("source", 58), pane("beside", 42)),
    row(44, pane("device", 42), pane("inspector", 58)),
  ),
  "tablet lesson": column(
    1,
    TASK,
    row(56, pane("beside", 46), pane("source", 54)),
    row(44, pane("device", 46), pane("inspector", 54)),
  ),
  phone: stack(1, pane("source", 60), pane("device"), pane("beside", 60), pane("inspector", 50)),
  "phone lesson": stack(
    1,
    TASK,
    pane("beside", 50),
    pane("source", 50),
    pane("device"),
    pane("inspector", 50),
  ),
};

export const PHONE = matchMedia("(max-width: 640px)");
const TABLET = matchMedia("(max-width: 1000px)");

export class Layout {
  private readonly main = document.querySelector("main")!;
  private readonly panes = new Map([...this.main.children].map(({ id }) => [id, byId(id)]));
  private hasLesson = false;

  constructor() {
    for (const query of [PHONE, TABLET])
      query.addEventListener("change", () => this.arrange(this.hasLesson));
    // On a phone the task covers the top of the window, so whatever is scrolled to must stop below it.
    const task = this.panes.get("task")!;
    new ResizeObserver(() => this.leaveRoomFor(task)).observe(task);
  }

  arrange(hasLesson: boolean): void {
    this.hasLesson = hasLesson;
    const screen = PHONE.matches ? "phone" : TABLET.matches ? "tablet" : "laptop";
    const name = hasLesson ? (`${screen} lesson` as const) : screen;
    if (this.main.dataset.layout === name) return;
    this.main.dataset.layout = name;
    fill(this.main, this.build(LAYOUTS[name], name));
  }

  /** Scrolls to a pane, where the panes do not all fit in the window. */
  reveal(id: string): void {
    if (!PHONE.matches) return;
    this.leaveRoomFor(this.panes.get("task")!);
    this.panes.get(id)!.scrollIntoView();
  }

  private leaveRoomFor({ offsetHeight }: HTMLElement): void {
    document.documentElement.style.scrollPaddingTop = `${offsetHeight}px`;
  }

  /** `place` names the box for its stored size. */
  private build({ id, flow, children = [] }: Box, place: string): HTMLElement {
    if (id) return this.panes.get(id)!;
    const sized = children.map((box, at): Sized => {
      const root = this.build(box, `${place} ${at}`);
      return { root, usual: box.size, place: `${place} ${at}` };
    });
    for (const each of sized) setSize(each, Number(preference(`size ${each.place}`)) || each.usual);
    const parts = sized.flatMap((each, at) => {
      const next = sized.at(at + 1);
      if (flow === "stack") return [each.root, each.usual ? handle(flow, each) : element("hr")];
      if (!next) return [each.root];
      return [each.root, each.usual && next.usual ? handle(flow!, each, next) : element("hr")];
    });
    return element("div", `split ${flow}-wise`, ...parts);
  }
}

interface Sized {
  readonly root: HTMLElement;
  readonly usual: number | undefined;
  readonly place: string;
}

function setSize({ root }: Sized, size: number | undefined): void {
  root.classList.toggle("sized", size !== undefined);
  root.style.setProperty("--size", `${size ?? ""}`);
}

const sizeOf = ({ root }: Sized): number => Number(root.style.getPropertyValue("--size"));

/** Moves the edge after `before`, by pointer or by arrow key. A double click puts it back. */
function handle(flow: NonNullable<Box["flow"]>, before: Sized, after?: Sized): HTMLElement {
  const isRow = flow === "row";
  const pixels = ({ root }: Sized): number =>
    root.getBoundingClientRect()[isRow ? "width" : "height"];
  const bar = element("div", {
    className: "handle",
    role: "separator",
    tabIndex: 0,
    ariaOrientation: isRow ? "vertical" : "horizontal",
    ariaLabel: t("layout.resize"),
    ariaValueNow: `${Math.round(sizeOf(before))}`,
    title: t("layout.resize"),
  });
  function keep(box: Sized, size: number | undefined): void {
    setSize(box, size);
    prefer(`size ${box.place}`, `${size}`);
    bar.ariaValueNow = `${Math.round(sizeOf(before))}`;
  }
  function resizeTo(wanted: number): void {
    const room = after ? pixels(before) + pixels(after) : innerHeight;
    const whole = after ? sizeOf(before) + sizeOf(after) : 100;
    const share = Math.max(SMALLEST_PX, Math.min(room - SMALLEST_PX, wanted)) / room;
    keep(before, whole * share);
    if (after) keep(after, whole * (1 - share));
  }

  let offset = 0;
  const along = ({ pageX, pageY }: PointerEvent): number => (isRow ? pageX : pageY);
  bar.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
    offset = pixels(before) - along(event);
  });
  bar.addEventListener("pointermove", (event) => {
    if (bar.hasPointerCapture(event.pointerId)) resizeTo(offset + along(event));
  });
  bar.addEventListener("keydown", (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    resizeTo(pixels(before) + step);
  });
  bar.addEventListener("dblclick", () => {
    for (const box of after ? [before, after] : [before]) keep(box, box.usual);
  });
  return bar;
}
