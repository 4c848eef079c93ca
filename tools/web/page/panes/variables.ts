// Variables, tasks and the log.
import type { Location } from "../../../../runtime/debug/source-map.ts";
import type { VariableView } from "../../../../runtime/debug/variables.ts";
import { clockText, place } from "../../../live/format.ts";
import type { Frame } from "../../../live/frame.ts";
import { t } from "../../../texts/texts.ts";
import type { Pane, Send } from "../chip-link.ts";
import { button, element, fill, setText, whenChanged } from "../dom.ts";
import { heading } from "./readings.ts";

const fullName = ({ owner, name }: VariableView): string =>
  owner === undefined ? name : `${owner}.${name}`;

export function variablesPane(send: Send, goTo: (at: Location) => void): Pane {
  const [variables, tasks] = [element("ul"), element("ul")];
  let values: HTMLElement[] = [];

  const listVariables = whenChanged((all: { name: string; type: string; isWatched: boolean }[]) => {
    values = all.map(() => element("span", "value"));
    const rows = all.map(({ name, type, isWatched }, at) => {
      const watch = element("input", {
        type: "checkbox",
        checked: isWatched,
        ariaLabel: t("variables.watch", { name }),
        onchange: () => send({ kind: "watch", name }),
      });
      return element("li", {}, watch, name, element("span", "faint", `: ${type} = `), values[at]);
    });
    fill(variables, ...rows, rows.length === 0 && element("li", "faint", t("variables.none")));
  });

  const listTasks = whenChanged((all: Frame["tasks"]) => {
    const rows = all.map(({ name, state, waitsOn: at }) =>
      element(
        "li",
        {},
        name,
        element(
          "span",
          "faint",
          ` ${at ? t("variables.awaits", { what: at.what }) : t(`variables.${state}`)} `,
        ),
        at && button(place(at), () => goTo(at), "link"),
      ),
    );
    fill(tasks, ...rows, rows.length === 0 && element("li", "faint", t("variables.noTasks")));
  });

  const expressions = expressionList(send);
  return {
    root: element(
      "div",
      { id: "variables", className: "scrolls" },
      element("div", {}, heading(t("tab.variables"), t("variables.note")), variables),
      element("div", {}, heading(t("variables.tasks")), tasks, expressions.root),
    ),
    draw(frame) {
      listVariables(
        frame.variables.map((variable) => {
          const name = fullName(variable);
          return { name, type: variable.type, isWatched: frame.watches.includes(name) };
        }),
      );
      frame.variables.forEach(({ text }, at) => setText(values[at], text));
      listTasks(frame.tasks);
      expressions.draw(frame);
    },
  };
}

/** Expressions that the user has typed, with their values as the program runs. */
function expressionList(send: Send): Pane {
  const list = element("ul");
  const input = element("input", { ariaLabel: t("variables.add"), placeholder: "score + 1" });
  let texts: string[] = [];
  let values: HTMLElement[] = [];
  function keep(all: string[]): void {
    texts = [...new Set(all)];
    values = texts.map(() => element("span"));
    const remove = (text: string) =>
      Object.assign(
        button("×", () => keep(texts.filter((other) => other !== text)), "link"),
        { ariaLabel: t("files.remove", { name: text }) },
      );
    fill(
      list,
      ...texts.map((text, at) =>
        element("li", {}, remove(text), ` ${text}`, element("span", "faint", " = "), values[at]),
      ),
    );
    send({ kind: "expressions", all: texts });
  }
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    if (input.value.trim()) keep([...texts, input.value.trim()]);
    input.value = "";
  };
  return {
    root: element(
      "div",
      {},
      heading(t("variables.expressions")),
      element("form", { onsubmit }, input),
      list,
    ),
    draw({ expressions }) {
      for (const { text, value, isError } of expressions) {
        const shown = values[texts.indexOf(text)];
        if (!shown) continue;
        shown.className = isError ? "faint" : "value";
        setText(shown, value);
      }
    },
  };
}

function logText(event: Frame["log"][number]): string {
  if (event.kind === "reset") return t("log.reset", { cause: event.cause });
  return event.kind === "log" ? event.text : `${event.part}: ${event.text}`;
}

export function logPane(): Pane {
  const root = element("div", { id: "log", className: "scrolls", tabIndex: 0 });
  const list = whenChanged((events: Frame["log"]) => {
    const isAtEnd = root.scrollHeight - root.scrollTop < root.clientHeight + 2;
    const lines = events.map((event) =>
      element("p", {}, element("span", "faint", `${clockText(event.cycle, 3)}  `), logText(event)),
    );
    fill(root, ...lines, lines.length === 0 && element("p", "faint", t("log.empty")));
    if (isAtEnd) root.scrollTop = root.scrollHeight;
  });
  return { root, draw: ({ log }) => list(log) };
}
