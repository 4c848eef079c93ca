// Joins the editor, the compiler and the chip for whichever program is open.
import { counted } from "../../../lang/plain-text.ts";
import type { Location } from "../../../runtime/debug/source-map.ts";
import type { Place } from "../../api/types.ts";
import { folderOf } from "../../host/paths.ts";
import type { Frame } from "../../live/frame.ts";
import type { BuildRequest, Problem } from "../jobs.ts";
import { useOfSound } from "../sound-use.ts";
import { keyOf, PROGRESS_KEY } from "../stored-file.ts";
import { hideBanner, showBanner } from "./banners.ts";
import { drawCatalogue, type Entry } from "./catalogue.ts";
import { type Send, startChip } from "./chip-link.ts";
import { Dashboard } from "./dashboard.ts";
import { byId, download, whenChanged } from "./dom.ts";
import { SourceEditor } from "./editor/source-editor.ts";
import { JobRunner } from "./job-runner.ts";
import { Loudspeaker } from "./loudspeaker.ts";
import { AssemblyPane } from "./panes/assembly.ts";
import { Budgets } from "./panes/budgets.ts";
import { FilesPane } from "./panes/files.ts";
import { LessonPane } from "./panes/lesson.ts";
import { drawProblems } from "./panes/problems.ts";
import type { SavedWork } from "./saved-work.ts";
import { drawTabs, TabbedPanel } from "./tabs.ts";
import { Workspace } from "./workspace.ts";

/** A build starts after this long a pause in the typing. */
const TYPING_PAUSE_MS = 300;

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
  private readonly builder = new JobRunner((text) => showStatus("busy", text));
  private readonly downloader = new JobRunner(() => {});
  private readonly budgets = new Budgets(() => this.rebuild());
  private readonly dashboard = new Dashboard(this.send, this.speaker, this.budgets.root, (at) =>
    this.goTo(at),
  );
  private readonly editor = new SourceEditor(byId("editor"), {
    edited: (path, text) => {
      this.workspace.write(path, text);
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
  });
  private readonly lesson: LessonPane;
  private readonly beside: TabbedPanel;

  constructor(
    private readonly saved: SavedWork,
    private entry: Entry,
  ) {
    this.workspace = new Workspace(entry.open(), saved);
    this.lesson = new LessonPane(
      saved,
      () => this.workspace.files,
      () => this.drawProgress(),
    );
    this.beside = new TabbedPanel(
      byId("beside"),
      { Lesson: this.lesson.root, Assembly: this.assembly.root, Files: this.files.root },
      () => this.files.draw(),
    );
    saved.onChange = (key) => {
      if (key === PROGRESS_KEY) this.drawProgress();
      else if (key.startsWith(keyOf(this.entry.id, ""))) this.refresh();
    };
    this.open(entry);
  }

  open(entry: Entry): void {
    this.entry = entry;
    this.workspace = new Workspace(entry.open(), this.saved);
    document.title = `${entry.title} · ny6 playground`;
    this.isBuilt = false;
    this.send({ kind: "unload" });
    this.assembly.show();
    this.budgets.show(undefined);
    this.problems = [];
    this.lesson.show(entry.lesson);
    this.beside.offer([...(entry.lesson ? ["Lesson"] : []), "Assembly", "Files"]);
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

  async download(format: "rom" | "asm"): Promise<void> {
    hideBanner("download");
    const reply = await this.downloader.run("download", { ...this.request, format });
    if (!reply) return;
    if (!reply.result) showBanner("download", "The program has errors. Mend them, then download.");
    for (const [name, contents] of Object.entries(reply.result ?? {})) download(name, contents);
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
    this.rebuild();
  }

  private openFile(path: string): void {
    const text = this.workspace.files[path];
    if (typeof text !== "string") return;
    this.editor.show(this.entry.id, path, text);
    this.editor.mark("current", this.currentLine);
    drawTabs(byId("file-tabs"), this.textPaths, path, (chosen) => this.openFile(chosen));
    this.showProblems();
  }

  private rebuild(delayMs: number = 0): void {
    this.revision++;
    showStatus("busy", "Building…");
    clearTimeout(this.buildTimer);
    this.buildTimer = setTimeout(() => void this.build(), delayMs);
  }

  /** After a build that fails, the last good one goes on running. */
  private async build(): Promise<void> {
    const { revision } = this;
    this.files.draw();
    const reply = await this.builder.run("build", this.request);
    if (revision !== this.revision) return;
    if (!reply) return showStatus("error", "Not built");
    const { problems, built } = reply.result;
    this.problems = problems;
    this.showProblems();
    this.assembly.root.classList.toggle("stale", !built);
    const errors = problems.filter(({ severity }) => severity === "error").length;
    if (!built) return showStatus("error", counted(errors, "error"));
    showStatus(
      "fine",
      problems.length > 0 ? `Built, ${counted(problems.length, "warning")}` : "Built",
    );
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
    drawCatalogue(this.entry, this.lesson.progress.passed);
    this.lesson.draw();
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
    if (!use) return showBanner("refused", "A MIDI file needs a program in source, not assembly.");
    this.openFile(project.entry);
    this.editor.insert(use.offset, use.lines);
  }

  private warnOfOutdated(): void {
    const { workspace } = this;
    const paths = workspace.outdated;
    if (paths.length === 0) return hideBanner("outdated");
    const text = `The original of \`${paths.join(", ")}\` has changed since you edited it here. This is your edited copy.`;
    showBanner("outdated", text, {
      "Use the new original": () => {
        for (const path of paths) workspace.revert(path);
        hideBanner("outdated");
        this.refresh();
      },
    });
  }
}

function showStatus(state: "busy" | "fine" | "error", text: string): void {
  Object.assign(byId("build-status"), { className: state, textContent: text });
}
