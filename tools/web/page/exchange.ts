// Programs and a student's work, on their way out of the page and into it.
import { crc32 } from "../../../chip/checksum.ts";
import { programName } from "../../host/paths.ts";
import { mergeProgress } from "../../learn/progress.ts";
import { ShareError } from "../../share/inflate.ts";
import { linkTo, readLink } from "../../share/link.ts";
import { projectOfZip, type SharedProject, zipOfProject } from "../../share/project-zip.ts";
import {
  safeFileName,
  type Work,
  workFileName,
  workOfZip,
  zipOfWork,
} from "../../share/work-file.ts";
import { listOf, t } from "../../texts/texts.ts";
import { bytesOf, type Contents, type Files, type Project } from "../project.ts";
import { showBanner } from "./banners.ts";
import { type Catalogue, type Entry, PUBLISHED } from "./catalogue.ts";
import { download } from "./dom.ts";
import type { SavedProgress } from "./saved-progress.ts";
import type { SavedWork } from "./saved-work.ts";
import { Workspace } from "./workspace.ts";

const isSame = (one: Contents | undefined, other: Contents | undefined): boolean =>
  one !== undefined && other !== undefined && crc32(bytesOf(one)) === crc32(bytesOf(other));

const soundsIn = (files: Files): [string, Contents][] =>
  Object.entries(files).filter(([, contents]) => typeof contents !== "string");

const asItIsNow = ({ project: { id, title, entry }, files }: Workspace): Project => ({
  id,
  title,
  entry,
  files,
});

/** Gives undefined after it has said why `name` is refused. */
export function unlessRefused<Result>(name: string, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ShareError)) throw error;
    return void showBanner("refused", t("exchange.refused", { name, why: error.message }));
  }
}

export class Exchange {
  constructor(
    private readonly saved: SavedWork,
    private readonly catalogue: Catalogue,
    private readonly progress: SavedProgress,
  ) {}

  /** The address, and the sounds that whoever opens it will lack. Throws a ShareError. */
  link(workspace: Workspace): { address: string; lacking: string[] } {
    const project = asItIsNow(workspace);
    const sounds = soundsIn(project.files);
    const sources = (sounds.length > 0 ? PUBLISHED : []).map(({ id, open }) => {
      const { files } = open();
      const lacking = sounds.filter(([path, contents]) => !isSame(files[path], contents));
      return { id, lacking: lacking.map(([path]) => path) };
    });
    const best = sources
      .filter(({ lacking }) => lacking.length < sounds.length)
      .toSorted((a, b) => a.lacking.length - b.lacking.length)
      .at(0);
    const address = new URL(location.href);
    address.search = "";
    address.hash = linkTo({ ...project, soundsFrom: best?.id });
    return { address: address.href, lacking: best?.lacking ?? sounds.map(([path]) => path) };
  }

  receiveLink(link: string): Entry | undefined {
    return unlessRefused(t("exchange.theLink"), () => {
      const { soundsFrom, ...project } = readLink(link);
      const source = PUBLISHED.find(({ id }) => id === soundsFrom)?.open().files ?? {};
      const files = { ...project.files, ...Object.fromEntries(soundsIn(source)) };
      return this.receive({ ...project, files });
    });
  }

  downloadProject(workspace: Workspace): void {
    const project = asItIsNow(workspace);
    download(`${safeFileName(project.title)}.zip`, zipOfProject(project));
  }

  /** Everything that was changed or received, with the progress. Throws a ShareError. */
  handIn(student: string): string {
    const projects = this.catalogue.entries
      .filter(({ id, remove }) => remove || this.saved.under(`${id}:`).length > 0)
      .map((entry) => asItIsNow(new Workspace(entry.open(), this.saved)));
    const zip = zipOfWork({ student, progress: this.progress.now, projects });
    // The student should be the one to learn that it is over a limit, not the teacher.
    workOfZip(zip);
    download(workFileName(student), zip);
    return workFileName(student);
  }

  /** Gives the project to open, unless the zip is refused or holds a student's work. */
  receiveZip(name: string, zip: Uint8Array): Entry | undefined {
    return unlessRefused(`\`${name}\``, () => {
      const work = workOfZip(zip);
      return work ? void this.restore(work) : this.receive(projectOfZip(zip, programName(name)));
    });
  }

  private receive(project: SharedProject): Entry {
    const entry = this.catalogue.receive(project);
    const isEdited = this.saved.under(`${entry.id}:`).length > 0;
    showBanner("received", t(isEdited ? "exchange.receivedAgain" : "exchange.received"));
    return entry;
  }

  /** It always asks, and names the saved work that would be replaced. */
  private restore({ student, progress, projects }: Work): void {
    const placed = projects.map((project) => {
      const entry = this.catalogue.find(project.id);
      const own = entry?.open();
      // Work that is laid out otherwise would not be what is built, so it becomes a project of its own.
      const fits = own !== undefined && own.entry === project.entry;
      const workspace = fits ? new Workspace(own, this.saved) : undefined;
      const now = workspace?.files ?? {};
      const paths = Object.keys(project.files).filter((at) => !isSame(now[at], project.files[at]));
      return { project, workspace, paths };
    });
    const replaced = placed.flatMap(({ workspace, paths }) =>
      workspace && paths.some((path) => workspace.hasChanged(path)) ? workspace.project.title : [],
    );
    const question = [
      t("exchange.restore", { student, count: projects.length }),
      replaced.length > 0 ? t("exchange.replaces", { titles: listOf(replaced) }) : "",
    ];
    if (!confirm(question.join("\n\n").trim())) return;
    for (const { project, workspace, paths } of placed)
      if (workspace) for (const path of paths) workspace.write(path, project.files[path]);
      else this.catalogue.receive(project);
    this.progress.change((own) => mergeProgress(own, progress));
    showBanner("received", t("exchange.restored", { student }));
  }
}
