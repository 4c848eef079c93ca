// Says which file is built and how that went, and warns when the open file is no part of it.
import { t } from "../../texts/texts.ts";
import type { BuildResult } from "../jobs.ts";
import { button, byId, element, fill, prose } from "./dom.ts";
import { canBeBuilt } from "./panes/files.ts";

export class BuildStatus {
  private entry = "";
  /** The files that the build reads. Unknown until one has ended. */
  private read: readonly string[] | undefined;

  constructor(private readonly buildInstead: (path: string) => void) {}

  begin(entry: string): void {
    [this.entry, this.read] = [entry, undefined];
  }

  showBusy(text: string = t("build.busy", { file: this.entry })): void {
    show("busy", text);
  }

  /** Without a result, ny6 itself failed. */
  showResult(result: BuildResult | undefined): void {
    const file = this.entry;
    if (!result) return show("error", t("build.none", { file }));
    const { problems, built, read } = result;
    // A build that fails may stop before it comes to a module.
    this.read = built ? read : this.read && [...this.read, ...read];
    const errors = problems.filter(({ severity }) => severity === "error").length;
    if (!built) return show("error", t("build.errors", { file, count: errors }));
    const count = problems.length;
    show("fine", t(count > 0 ? "build.warnings" : "build.fine", { file, count }));
  }

  showOpenFile(path: string): void {
    const { entry, read } = this;
    const note = byId("unbuilt");
    note.hidden = read === undefined || read.includes(path);
    fill(
      note,
      element("p", {}, ...prose(t("build.unused", { name: path, entry }))),
      canBeBuilt(path) && button(t("files.buildInstead"), () => this.buildInstead(path)),
    );
  }
}

function show(state: "busy" | "fine" | "error", text: string): void {
  Object.assign(byId("build-status"), { className: state, textContent: text, title: text });
}
