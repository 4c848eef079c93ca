// The project's files: adding, dropping, recording, downloading and removing them.
import { programKind } from "../../../host/load.ts";
import { fileNameOf, folderOf, pathKey, programName } from "../../../host/paths.ts";
import type { SharedProject } from "../../../share/project-zip.ts";
import { isInsidePath } from "../../../share/zip.ts";
import { t } from "../../../texts/texts.ts";
import {
  bytesOf,
  type Contents,
  contentsOf,
  isProjectName,
  isTextName,
  MAX_PROJECT_BYTES,
  MAX_PROJECT_MB,
} from "../../project.ts";
import { hideBanner, showBanner } from "../banners.ts";
import { button, download, element, fill } from "../dom.ts";
import { iconButton } from "../icons.ts";
import { showRecorder } from "../recorder.ts";
import type { Workspace } from "../workspace.ts";

export interface FileEvents {
  workspace(): Workspace;
  changed(): void;
  open(path: string): void;
  useSound(path: string): void;
  receiveZip(name: string, zip: Uint8Array): void;
  receive(project: SharedProject): void;
  /** Absent unless the project can be removed. */
  remover(): (() => void) | undefined;
}

const sizeText = (bytes: number): string =>
  bytes < 1024 ? t("files.bytes", { count: bytes }) : `${Math.round(bytes / 1024)} KB`;

export class FilesPane {
  private readonly list = element("ul", "scrolls");
  private readonly picker = element("input", { type: "file", multiple: true, hidden: true });
  private readonly restore = button(t("files.startAgain"), () => this.startAgain());
  private readonly discard = button(t("files.removeProject"), () => this.removeProject());
  readonly root = element(
    "div",
    { id: "files" },
    this.list,
    element("p", "faint", t("files.drop")),
    element(
      "div",
      "actions",
      button(t("files.add"), () => this.pick()),
      button(t("files.new"), () => this.create()),
      button(t("record.start"), () => this.record()),
      this.restore,
      this.discard,
      this.picker,
    ),
  );

  constructor(private readonly events: FileEvents) {
    this.picker.addEventListener("change", async () => {
      await this.addAll([...this.picker.files!]);
      this.picker.value = "";
    });
    // These come before the editor's own handlers, which would paste the file in as text.
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, (event) => this.drag(event), { capture: true });
  }

  pick(): void {
    this.picker.click();
  }

  draw(): void {
    const { files, project, isChanged } = this.events.workspace();
    const row = ([name, contents]: [string, Contents]) => {
      const isText = typeof contents === "string";
      const remove = iconButton("close", t("files.remove", { name }), () => this.remove(name));
      remove.disabled = name === project.entry;
      const save = () => download(fileNameOf(name), contents);
      return element(
        "li",
        {},
        isText
          ? button(name, () => this.events.open(name), "link name")
          : element("span", "name", name),
        name === project.entry && element("span", "badge", t("files.built")),
        element("span", "faint", sizeText(bytesOf(contents).length)),
        !isText && button(t("files.use"), () => this.events.useSound(name), "link"),
        iconButton("download", t("files.download", { name }), save),
        remove,
      );
    };
    fill(this.list, ...Object.entries(files).map(row));
    this.restore.disabled = !isChanged;
    this.discard.hidden = !this.events.remover();
  }

  /** Makes a program of its own of a file that this one does not use. It takes the others along. */
  buildInstead(entry: string): void {
    const { files, project } = this.events.workspace();
    const others = Object.entries(files).filter(([path]) => path !== project.entry);
    this.events.receive({ title: programName(entry), entry, files: Object.fromEntries(others) });
  }

  private drag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") void this.addAll([...event.dataTransfer.files]);
  }

  private async addAll(files: readonly File[]): Promise<void> {
    const workspace = this.events.workspace();
    const refusals: string[] = [];
    hideBanner("refused");
    for (const file of files) {
      const refusal = await this.add(workspace, file);
      if (refusal) refusals.push(refusal);
    }
    if (refusals.length > 0) showBanner("refused", refusals.join(" "));
  }

  /** Gives the reason if the file cannot be taken. */
  private async add(workspace: Workspace, file: File): Promise<string | undefined> {
    const { name } = file;
    const isZip = /\.zip$/i.test(name);
    if (!isZip && !isProjectName(name)) return t("files.wrongKind", { name });
    if (file.size > MAX_PROJECT_BYTES)
      return t("files.tooLarge", { name, megabytes: MAX_PROJECT_MB });
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (!bytes) return t("files.unreadable", { name });
    if (isZip) return void this.events.receiveZip(name, new Uint8Array(bytes));
    const contents = contentsOf(name, new Uint8Array(bytes));
    if (isTextName(name) && typeof contents !== "string") return t("files.notText", { name });
    if (!isInsidePath(name)) return t("files.oddName", { name });
    this.put(workspace, name, contents);
    return undefined;
  }

  /** Says whether it was taken. A new text stays behind the program, which is still what is built. */
  private put(workspace: Workspace, name: string, contents: Contents): boolean {
    const [path, exists] = placeFor(workspace, name);
    if (exists && !confirm(t("files.askReplace", { name: path }))) return false;
    workspace.write(path, contents);
    this.events.changed();
    if (exists) return true;
    const offer = (act: () => void) => (): void => {
      hideBanner("added");
      act();
    };
    if (typeof contents !== "string")
      showBanner("added", t("files.added", { name: path }), {
        [t("files.useIt")]: offer(() => this.events.useSound(path)),
      });
    else
      showBanner(
        "added",
        t("files.addedText", { name: path, entry: workspace.project.entry }),
        canBeBuilt(path) ? { [t("files.buildInstead")]: offer(() => this.buildInstead(path)) } : {},
      );
    return true;
  }

  private record(): void {
    const workspace = this.events.workspace();
    const folder = folderOf(workspace.project.entry);
    const names = Object.keys(workspace.files)
      .filter((path) => path.startsWith(folder) && /\.wav$/i.test(path))
      .map((path) => path.slice(folder.length));
    showRecorder(names, (name, wav) => {
      if (isInsidePath(name)) return this.put(workspace, name, wav);
      alert(t("files.oddName", { name }));
      return false;
    });
  }

  private create(): void {
    const name = prompt(t("files.askName"))?.trim();
    if (!name) return;
    if (!isTextName(name) || /[\\/:]/.test(name)) return showBanner("refused", t("files.badName"));
    const workspace = this.events.workspace();
    const [path, exists] = placeFor(workspace, name);
    if (!exists) workspace.write(path, "");
    this.events.changed();
    this.events.open(path);
  }

  private remove(name: string): void {
    if (!confirm(t("files.askRemove", { name }))) return;
    this.events.workspace().write(name, null);
    this.events.changed();
  }

  private startAgain(): void {
    const workspace = this.events.workspace();
    if (!confirm(t("files.askStartAgain", { title: workspace.project.title }))) return;
    workspace.revertAll();
    this.events.changed();
  }

  private removeProject(): void {
    const workspace = this.events.workspace();
    if (!confirm(t("files.askRemoveProject", { title: workspace.project.title }))) return;
    workspace.revertAll();
    this.events.remover()?.();
  }
}

export const canBeBuilt = (path: string): boolean => !!programKind(path) && !/\.inc$/i.test(path);

/** Beside the main file. A name that differs only in letter case is the same file. */
function placeFor({ files, project }: Workspace, name: string): [path: string, exists: boolean] {
  const wanted = folderOf(project.entry) + name;
  const existing = Object.keys(files).find((path) => pathKey(path) === pathKey(wanted));
  return [existing ?? wanted, existing !== undefined];
}
