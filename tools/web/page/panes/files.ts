// The project's files: adding, dropping, downloading and removing them.
import { fileNameOf, folderOf, pathKey } from "../../../host/paths.ts";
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
import type { Workspace } from "../workspace.ts";

export interface FileEvents {
  workspace(): Workspace;
  changed(): void;
  open(path: string): void;
  useSound(path: string): void;
}

const sizeText = (bytes: number): string =>
  bytes < 1024 ? `${bytes} bytes` : `${Math.round(bytes / 1024)} KB`;

export class FilesPane {
  private readonly list = element("ul", "scrolls");
  private readonly picker = element("input", { type: "file", multiple: true, hidden: true });
  private readonly restore = button("Start again", () => this.startAgain());
  readonly root = element(
    "div",
    { id: "files" },
    this.list,
    element("p", "faint", "Drop WAV, MP3 or MIDI files anywhere on the page."),
    element(
      "div",
      "actions",
      button("Add files", () => this.picker.click()),
      button("New file", () => this.create()),
      this.restore,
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

  draw(): void {
    const { files, project, isChanged } = this.events.workspace();
    const row = ([path, contents]: [string, Contents]) => {
      const isText = typeof contents === "string";
      const remove = iconButton("close", `Remove ${path}`, () => this.remove(path));
      remove.disabled = path === project.entry;
      return element(
        "li",
        {},
        isText
          ? button(path, () => this.events.open(path), "link name")
          : element("span", "name", path),
        element("span", "faint", sizeText(bytesOf(contents).length)),
        !isText && button("Use", () => this.events.useSound(path), "link"),
        iconButton("download", `Download ${path}`, () => download(fileNameOf(path), contents)),
        remove,
      );
    };
    fill(this.list, ...Object.entries(files).map(row));
    this.restore.disabled = !isChanged;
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
    for (const file of files) {
      const refusal = await this.add(workspace, file);
      if (refusal) refusals.push(`\`${file.name}\` ${refusal}.`);
    }
    if (refusals.length > 0) showBanner("refused", refusals.join(" "));
    else hideBanner("refused");
  }

  /** Gives the reason if the file cannot be taken. */
  private async add(workspace: Workspace, file: File): Promise<string | undefined> {
    if (!isProjectName(file.name)) return "is not a WAV, MP3, MIDI, source or assembly file";
    if (file.size > MAX_PROJECT_BYTES) return `is over the playground's ${MAX_PROJECT_MB} MB limit`;
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (!bytes) return "cannot be read";
    const contents = contentsOf(file.name, new Uint8Array(bytes));
    if (isTextName(file.name) && typeof contents !== "string") return "is not a text file";
    const [path, exists] = placeFor(workspace, file.name);
    if (exists && !confirm(`Replace ${path} with the new file?`)) return undefined;
    workspace.write(path, contents);
    this.events.changed();
    if (typeof contents === "string") this.events.open(path);
    else if (!exists) this.offer(path);
    return undefined;
  }

  private offer(path: string): void {
    showBanner("added", `Added \`${path}\`.`, {
      "Use it in the program": () => {
        hideBanner("added");
        this.events.useSound(path);
      },
    });
  }

  private create(): void {
    const name = prompt("The new file's name, such as tunes.ny6.ts or macros.inc")?.trim();
    if (!name) return;
    if (!isTextName(name) || /[\\/:]/.test(name))
      return showBanner(
        "refused",
        "A file's name ends in `.ts`, `.asm` or `.inc`, with no folder.",
      );
    const workspace = this.events.workspace();
    const [path, exists] = placeFor(workspace, name);
    if (!exists) workspace.write(path, "");
    this.events.changed();
    this.events.open(path);
  }

  private remove(path: string): void {
    if (!confirm(`Remove ${path} from this program?`)) return;
    this.events.workspace().write(path, null);
    this.events.changed();
  }

  private startAgain(): void {
    const workspace = this.events.workspace();
    if (!confirm(`Throw away your edits and added files in ${workspace.project.title}?`)) return;
    workspace.revertAll();
    this.events.changed();
  }
}

/** Beside the main file. A name that differs only in letter case is the same file. */
function placeFor({ files, project }: Workspace, name: string): [path: string, exists: boolean] {
  const wanted = folderOf(project.entry) + name;
  const existing = Object.keys(files).find((path) => pathKey(path) === pathKey(wanted));
  return [existing ?? wanted, existing !== undefined];
}
