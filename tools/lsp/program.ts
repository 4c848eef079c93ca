import { setTimeout as delay } from "node:timers/promises";
import { EARLIER_BUILD, type Edition } from "../assist/file-help.ts";
import type { Insights } from "../assist/insights.ts";
import { stampAsOf, stampOf } from "../host/rebuilder.ts";
import type { Finding, Report } from "./build-job.ts";
import type { BuildThreads } from "./build-thread.ts";
import { fileKey, type OpenTexts } from "./editor-files.ts";
import type { UsageParams } from "./protocol.ts";

const PARTIAL_BUILD = "From a build without the statements that have errors.";

export interface ProgramHost {
  readonly threads: BuildThreads;
  readonly release: boolean;
  findingsChanged(): void;
  buildEnded(program: Program): void;
}

/** One main file, and what its latest builds have found. */
export class Program {
  findings: readonly Finding[] = [];
  /** Undefined while it has errors. */
  usage: UsageParams["usage"];
  /** The files that it read, by `fileKey`. */
  inputs: ReadonlySet<string>;
  /** Its text has changed, and no build has been started for that. */
  isStale = true;
  /** False from an edit until the check that follows it has reported. */
  areFindingsCurrent = false;
  private whole: Insights | undefined;
  private partial: Insights | undefined;
  private isWholeCurrent = false;
  /** The optimiser or the linker found something that the check does not. */
  private hasLateFindings = false;
  private stamps = new Map<string, string>();
  private ended!: Promise<void>;
  private end: (() => void) | undefined;

  constructor(
    readonly entry: string,
    private readonly host: ProgramHost,
  ) {
    this.inputs = new Set([entry]);
    this.invalidate();
  }

  get hasBeenBuilt(): boolean {
    return this.whole !== undefined;
  }

  get symbols(): ReadonlyMap<string, number> {
    return this.whole?.symbols ?? new Map();
  }

  /** A file that it read, or a folder in which it missed one, is not as it was. */
  get hasChangedOnDisk(): boolean {
    return [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  editionsOf(file: string): Edition[] {
    return [
      {
        file: this.whole?.files.get(file),
        caveat: this.isWholeCurrent ? undefined : EARLIER_BUILD,
      },
      { file: this.partial?.files.get(file), caveat: PARTIAL_BUILD },
    ];
  }

  /** Until the latest text has been built, or for this long. */
  async whenBuilt(mostMs: number): Promise<void> {
    if (this.end) await Promise.race([this.ended, delay(mostMs, undefined, { ref: false })]);
  }

  /** Drops the builds that are under way. */
  invalidate(): void {
    this.host.threads.cancel(this.entry);
    this.isStale = true;
    this.isWholeCurrent = this.areFindingsCurrent = false;
    if (!this.end) this.ended = new Promise((resolve) => (this.end = resolve));
  }

  close(): void {
    this.invalidate();
    this.end!();
  }

  check(open: OpenTexts): void {
    const { entry, host } = this;
    let [early, checked]: [readonly Finding[], OpenTexts?] = [[]];
    const before = new Map([...this.stamps.keys()].map((path) => [path, stampOf(path)]));
    const startMs = Date.now();
    this.stamps = before;
    this.isStale = false;
    host.threads.order({
      job: { entry, open, release: host.release, kind: "check" },
      onReport: (report) => {
        if (report.kind === "checked") checked = report.open;
        if (report.kind === "built") this.keep(report, report.isWhole);
        if (report.kind !== "findings") return;
        early = report.findings;
        this.inputs = new Set([entry, ...report.inputs.map(fileKey)]);
        // The editor tells of changes to the files that it has open.
        const watched = [...[...this.inputs].filter((path) => !open.has(path)), ...report.folders];
        this.stamps = new Map(
          watched.map((path) => [path, before.get(path) ?? stampAsOf(path, startMs)]),
        );
        // A program that does not fit would seem mended after every key, until its build ended.
        if (hasErrors(early) || !this.hasLateFindings) this.show(early);
      },
      onEnd: (failure) => (checked && !failure ? this.build(checked, early) : this.finish(failure)),
    });
  }

  private build(open: OpenTexts, early: readonly Finding[]): void {
    const { entry, host } = this;
    const isWhole = !hasErrors(early);
    host.threads.order({
      job: { entry, open, release: host.release, kind: "build" },
      onReport: (report) => {
        if (report.kind === "built") this.keep(report, isWhole && report.isWhole);
        if (report.kind !== "findings" || !isWhole) return;
        this.hasLateFindings = report.findings.length > early.length;
        this.show(report.findings);
      },
      onEnd: (failure) => this.finish(isWhole ? failure : undefined),
    });
  }

  private keep({ insights, usage }: Report & { kind: "built" }, isWhole: boolean): void {
    this.partial = isWhole ? undefined : insights;
    if (isWhole) [this.whole, this.usage, this.isWholeCurrent] = [insights, usage, true];
  }

  private show(findings: readonly Finding[]): void {
    this.findings = findings;
    this.areFindingsCurrent = true;
    this.host.findingsChanged();
  }

  private finish(failure: string | undefined): void {
    if (failure !== undefined) this.show([internalError(this.entry, failure)]);
    if (!this.isWholeCurrent) this.usage = undefined;
    this.end?.();
    this.end = undefined;
    this.host.buildEnded(this);
  }
}

const hasErrors = (findings: readonly Finding[]): boolean =>
  findings.some(({ diagnostic }) => diagnostic.severity === 1);

function internalError(file: string, failure: string): Finding {
  const start = { line: 0, character: 0 };
  const message = `ny6 failed: ${failure}\nThis is a fault in ny6, not in your program. Please report it.`;
  return {
    file,
    fixes: [],
    diagnostic: {
      source: "ny6",
      code: "internal-error",
      severity: 1,
      range: { start, end: start },
      message,
    },
  };
}
