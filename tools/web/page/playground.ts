// Joins the editor, the compiler and the chip for whichever program is open.
import type { Location } from "../../../runtime/debug/source-map.ts";
import type { Place } from "../../api/types.ts";
import { folderOf } from "../../host/paths.ts";
import { inputsUsed } from "../../learn/check/scenario.ts";
import type { Frame } from "../../live/frame.ts";
import { listOf, t } from "../../texts/texts.ts";
import type { BuildRequest, DownloadFormat, PageReplay, Problem } from "../jobs.ts";
import { useOfSound } from "../sound-use.ts";
import { keyOf } from "../stored-file.ts";
import { hideBanner, showBanner } from "./banners.ts";
import { BuildStatus } from "./build-status.ts";
import type { Catalogue, Entry } from "./catalogue.ts";
import { type Send, startChip } from "./chip-link.ts";
import { Dashboard } from "./dashboard.ts";
import { byId, download, whenChanged } from "./dom.ts";
import { SourceEditor } from "./editor/source-editor.ts";
import { type Exchange, unlessRefused } from "./exchange.ts";
import { JobRunner } from "./job-runner.ts";
import { Layout } from "./layout.ts";
import { Loudspeaker } from "./loudspeaker.ts";
import { AssemblyPane } from "./panes/assembly.ts";
import { Budgets } from "./panes/budgets.ts";
import { FilesPane } from "./panes/files.ts";
import { LessonPane } from "./panes/lesson.ts";
import { drawProblems } from "./panes/problems.ts";
import { TaskPane } from "./panes/task.ts";
import type { SavedProgress } from "./saved-progress.ts";
import type { SavedWork } from "./saved-work.ts";
import { showShareDialog } from "./share-dialog.ts";
import { drawTabs, TabbedPanel } from "./tabs.ts";
import { Workspace } from "./workspace.ts";

/** A build starts after this long a pause in the typing. */
const TYPING_PAUSE_MS = 300;

/** Where programs and progress are kept, and the way to open another program. */
export interface Shelves {
  readonly saved: SavedWork;
  readonly catalogue: Catalogue;
  readonly progress: SavedProgress;
  readonly exchange: Exchange;
  goTo(id: string): void;
}

export class Playground {
  private workspace: Workspace;
  private problems: readonly Problem[] = [];
  /** The fault and the warnings of the run so far. */
  private runProblems: readonly Problem[] = [];
  private currentLine: Location | undefined;
  private isBuilt = false;
  /** Counts changes, so that the result of a build of older text is known for what it is. */
  private revision = 0;
  private buildTimer: number | undefined;

  private readonly speaker = new Loudspeaker();
  private readonly send: Send = startChip(this.speaker, (frame) => this.drawFrame(frame));
  private readonly status = new BuildStatus((path) => this.files.buildInstead(path));
  private readonly builder = new JobRunner((text) => this.status.showBusy(text));
  private readonly downloader = new JobRunner(() => {});
  private readonly budgets = new Budgets(() => this.rebuild());
  private readonly dashboard = new Dashboard(this.send, this.speaker, this.budgets.root, (at) =>
    this.goTo(at),
  );
  private readonly editor = new SourceEditor(byId("editor"), {
    edited: (path, text) => {
      this.workspace.write(path, text);
      this.task.programChanged();
      this.rebuild(TYPING_PAUSE_MS);
    },
    cursorMoved: (to) => {
      this.editor.mark("linked", undefined);
      this.assembly.link(to);
    },
    breakpointsChanged: (added) => this.send({ kind: "breakpoints", all: this.breakpoints, added }),
  });
  private readonly assembly = new AssemblyPane((at) => this.point("linked", at));
  private readonly files = new FilesPane({
    workspace: () => this.workspace,
    changed: () => this.refresh(),
    open: (path) => this.openFile(path),
    useSound: (path) => this.useSound(path),
    receiveZip: (name, zip) => this.goToReceived(this.shelves.exchange.receiveZip(name, zip)),
    receive: (project) =>
      this.goToReceived(
        unlessRefused(project.title, () => this.shelves.catalogue.receive(project)),
      ),
    remover: () => {
      const { remove } = this.entry;
      return remove && (() => (remove(), this.shelves.goTo("")));
    },
  });
  private readonly lesson = new LessonPane();
  private readonly task: TaskPane;
  private readonly layout = new Layout();
  private readonly beside: TabbedPanel;

  constructor(
    private readonly shelves: Shelves,
    private entry: Entry,
  ) {
    const { saved, progress } = shelves;
    this.workspace = new Workspace(entry.open(), saved);
    this.task = new TaskPane(progress, {
      files: () => this.workspace.files,
      replay: (replay) => this.replay(replay),
    });
    this.beside = new TabbedPanel(
      byId("beside"),
      {
        [t("tab.lesson")]: this.lesson.root,
        [t("tab.assembly")]: this.assembly.root,
        [t("tab.files")]: this.files.root,
      },
      () => this.files.draw(),
    );
    saved.onChange = (key) => {
      if (key.startsWith(keyOf(this.entry.id, ""))) this.refresh();
      else this.drawProgress();
    };
    progress.onChange = () => this.drawProgress();
    byId("replaying").querySelector("button")!.onclick = () => this.rebuild();
    this.open(entry);
  }

  open(entry: Entry): void {
    this.entry = entry;
    this.workspace = new Workspace(entry.open(), this.shelves.saved);
    document.title = `${entry.title} · ny6 ${t("page.playground")}`;
    this.isBuilt = false;
    this.send({ kind: "unload" });
    this.assembly.show();
    this.budgets.show(undefined);
    this.problems = [];
    this.lesson.show(entry.lesson);
    this.task.show(entry.lesson);
    this.layout.arrange(entry.lesson !== undefined);
    this.dashboard.lessonInputs = entry.lesson && inputsUsed(entry.lesson.trials);
    this.status.begin(this.workspace.project.entry);
    byId("replaying").hidden = true;
    this.beside.offer([
      ...(entry.lesson ? [t("tab.lesson")] : []),
      t("tab.assembly"),
      t("tab.files"),
    ]);
    this.drawProgress();
    hideBanner("added");
    this.refresh(this.workspace.project.entry);
    this.warnOfOutdated();
  }

  /** Moves the keyboard from the editor to the toy, or from anywhere to the editor. */
  switchFocus(): void {
    if (this.editor.hasFocus) byId("device").focus();
    else this.editor.focus();
  }

  async download(format: DownloadFormat): Promise<void> {
    hideBanner("download");
    const reply = await this.downloader.run("download", { ...this.request, format });
    if (!reply) return;
    if (!reply.result) showBanner("download", t("build.noDownload"));
    for (const [name, contents] of Object.entries(reply.result ?? {})) download(name, contents);
  }

  share(): void {
    showShareDialog({
      exchange: this.shelves.exchange,
      workspace: this.workspace,
      downloadExport: () => void this.download("export"),
      pickFiles: () => this.files.pick(),
    });
  }

  /** Without a project to go to, the open one may have been given a student's work. */
  private goToReceived(entry: Entry | undefined): void {
    if (entry) this.shelves.goTo(entry.id);
    else this.refresh();
  }

  /** The toy keeps to the failed run's inputs until the next build. */
  private replay(replay: PageReplay): void {
    this.send({ kind: "load", ...replay, breakpoints: this.breakpoints });
    byId("replaying").hidden = false;
    this.layout.reveal("device");
  }

  private get request(): BuildRequest {
    const { project, files } = this.workspace;
    return { entry: project.entry, files, release: this.budgets.isRelease };
  }

  private get textPaths(): string[] {
    const { files } = this.workspace;
    return Object.keys(files).filter((path) => typeof files[path] === "string");
  }

  private get breakpoints(): Location[] {
    return this.editor.breakpointsIn(this.textPaths);
  }

  /** The files have changed other than by typing. */
  private refresh(path: string = this.editor.path): void {
    this.openFile(this.textPaths.includes(path) ? path : this.workspace.project.entry);
    this.task.programChanged();
    this.rebuild();
  }

  private openFile(path: string): void {
    const text = this.workspace.files[path];
    if (typeof text !== "string") return;
    this.editor.show(this.entry.id, path, text);
    this.editor.mark("current", this.currentLine);
    drawTabs(byId("file-tabs"), this.textPaths, path, (chosen) => this.openFile(chosen));
    this.status.showOpenFile(path);
    this.showProblems();
  }

  private rebuild(delayMs: number = 0): void {
    this.revision++;
    this.status.showBusy();
    clearTimeout(this.buildTimer);
    this.buildTimer = setTimeout(() => void this.build(), delayMs);
  }

  /** After a build that fails, the last good one goes on running. */
  private async build(): Promise<void> {
    const { revision } = this;
    this.files.draw();
    const reply = await this.builder.run("build", this.request);
    if (revision !== this.revision) return;
    this.status.showResult(reply?.result);
    this.status.showOpenFile(this.editor.path);
    if (!reply) return;
    const { problems, built } = reply.result;
    this.problems = problems;
    this.editor.knowledge.learn(built?.insights, this.workspace.files);
    this.showProblems();
    this.assembly.root.classList.toggle("stale", !built);
    if (!built) return;
    byId("replaying").hidden = true;
    this.budgets.show(built);
    this.assembly.show(built.listing);
    if (this.isBuilt) this.assembly.link(this.editor.cursor);
    else this.assembly.linkSample(this.editor.path);
    this.isBuilt = true;
    this.send({ kind: "load", image: built.image, breakpoints: this.breakpoints });
  }

  private showProblems(): void {
    const { runProblems, problems } = this;
    drawProblems(byId("problems"), [...runProblems, ...problems], (at) => this.goTo(at));
    this.editor.showProblems(problems);
  }

  private drawProgress(): void {
    this.shelves.catalogue.draw(this.entry, this.shelves.progress.now.passed);
    this.task.draw();
  }

  private drawFrame(frame: Frame | undefined): void {
    this.dashboard.draw(frame);
    this.assembly.follow(frame?.isStill ? (frame.fault?.address ?? frame.registers.pc) : undefined);
    this.followLine(frame?.lines.find(({ file }) => this.textPaths.includes(file)));
    const faults: Problem[] = frame?.fault ? [{ ...frame.fault, severity: "error" }] : [];
    this.followRunProblems([...faults, ...(frame?.warnings ?? [])]);
  }

  private readonly followLine = whenChanged((at: Location | undefined) => {
    this.currentLine = at;
    this.point("current", at);
  });

  private readonly followRunProblems = whenChanged((problems: readonly Problem[]) => {
    this.runProblems = problems;
    this.showProblems();
  });

  private point(kind: "current" | "linked", at: Location | undefined): void {
    if (at && at.file !== this.editor.path) this.openFile(at.file);
    this.editor.mark(kind, at);
  }

  private goTo({ file = "", line = 1, column }: Place): void {
    this.openFile(file);
    if (file === this.editor.path) this.editor.moveTo(line, column);
  }

  private useSound(path: string): void {
    const { files, project } = this.workspace;
    const folder = folderOf(project.entry);
    const climb = folder.replace(/[^/]+/g, "..");
    const written = path.startsWith(folder) ? path.slice(folder.length) : climb + path;
    const use = useOfSound(project.entry, String(files[project.entry]), written);
    if (!use) return showBanner("refused", t("files.midiInAssembly"));
    this.openFile(project.entry);
    this.editor.insert(use.offset, use.lines);
  }

  private warnOfOutdated(): void {
    const { workspace } = this;
    const paths = workspace.outdated;
    if (paths.length === 0) return hideBanner("outdated");
    const text = t("saved.outdated", { names: listOf(paths) });
    showBanner("outdated", text, {
      [t("saved.useOriginal")]: () => {
        for (const path of paths) workspace.revert(path);
        hideBanner("outdated");
        this.refresh();
      },
    });
  }
}
