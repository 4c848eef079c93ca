// The dialog from which a link, a zip, an export or a student's work is made.
import { ShareError } from "../../share/inflate.ts";
import { titleOf } from "../../share/project-zip.ts";
import { listOf, t } from "../../texts/texts.ts";
import { button, type Child, element, fill, prose, showDialog } from "./dom.ts";
import type { Exchange } from "./exchange.ts";
import { prefer, preference } from "./preferences.ts";
import type { Workspace } from "./workspace.ts";

export interface ShareActions {
  readonly exchange: Exchange;
  readonly workspace: Workspace;
  downloadExport(): void;
  pickFiles(): void;
}

const section = (title: string, ...children: Child[]): HTMLElement =>
  element("section", {}, element("h3", {}, title), ...children);

/** Shows what `act` returns, or why it was refused. */
function report(place: HTMLElement, act: () => string): void {
  try {
    fill(place, ...prose(act()));
  } catch (error) {
    if (!(error instanceof ShareError)) throw error;
    fill(place, ...prose(error.message));
  }
}

function linkSection({ exchange, workspace }: ShareActions): HTMLElement {
  const address = element("input", { readOnly: true, ariaLabel: t("send.link") });
  const note = element("p", { className: "faint", role: "status" });
  report(note, () => {
    const { address: link, lacking } = exchange.link(workspace);
    address.value = link;
    const isLocal = location.protocol === "file:" || /^(127\.|localhost)/.test(location.hostname);
    return [
      lacking.length > 0 ? t("send.lacking", { names: listOf(lacking) }) : t("send.linkNote"),
      isLocal ? t("send.local") : "",
    ].join(" ");
  });
  // A page that is not served securely has no clipboard, and the selection is then there to copy.
  const copy = button(t("send.copy"), () => {
    address.select();
    navigator.clipboard?.writeText(address.value).then(
      () => (copy.textContent = t("send.copied")),
      () => {},
    );
  });
  return section(
    t("send.link"),
    address.value !== "" && element("div", "row", address, copy),
    note,
  );
}

function handInSection({ exchange }: ShareActions): HTMLElement {
  const label = t("send.name");
  const name = element("input", {
    ariaLabel: label,
    placeholder: label,
    required: true,
    pattern: String.raw`.*\S.*`,
    value: preference("student") ?? "",
  });
  const note = element("p", { className: "faint", role: "status" }, t("send.handInNote"));
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    prefer("student", name.value);
    report(note, () => t("send.handedIn", { file: exchange.handIn(titleOf(name.value, "?")) }));
  };
  const submit = element("button", "primary", t("send.handIn"));
  return section(
    t("send.work"),
    element("form", { className: "row", onsubmit }, name, submit),
    note,
  );
}

export function showShareDialog(actions: ShareActions): void {
  const closing = (label: string, act: () => void): HTMLElement =>
    button(label, () => {
      dialog.close();
      act();
    });
  const dialog = showDialog(
    t("send.title"),
    linkSection(actions),
    section(
      t("send.project"),
      element(
        "div",
        "actions",
        closing(t("send.zip"), () => actions.exchange.downloadProject(actions.workspace)),
        closing(t("send.open"), actions.pickFiles),
        closing(t("send.export"), actions.downloadExport),
      ),
      element("p", "faint", t("send.projectNote")),
    ),
    handInSection(actions),
  );
}
