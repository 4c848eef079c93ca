// What the compiler's worker does for the page. Requests and results are plain data.
import { writeRom } from "../../chip/rom-file.ts";
import type { Usage } from "../../compiler/link/linked.ts";
import type { SoundCache } from "../../compiler/sound/cache.ts";
import { withMp3Decoder } from "../../compiler/sound/formats/mp3.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { Scenario } from "../../runtime/inputs/scenario.ts";
import type { DiagnosticReport } from "../api/types.ts";
import { exportProgram } from "../export/export-program.ts";
import { describeProgram } from "../assist/describe-program.ts";
import { fixesFor } from "../assist/fixes.ts";
import type { Insights } from "../assist/insights.ts";
import { diagnosticJson } from "../host/diagnostic-json.ts";
import { type LoadedProgram, loadProgram, type LoadResult } from "../host/load.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { fileNameOf, programName } from "../host/paths.ts";
import { programText } from "../host/program-text.ts";
import { usageOf } from "../host/usage.ts";
import { Judge, type Verdict } from "../learn/judge.ts";
import { CourseError, type Lesson } from "../learn/lesson.ts";
import type { Image } from "../live/driver.ts";
import { writeZip } from "../share/zip.ts";
import { type Locale, useLocale } from "../texts/texts.ts";
import { type Listing, listingOf } from "./listing.ts";
import type { Files } from "./project.ts";

const SOUNDS_CACHED = 500;

export interface BuildRequest {
  readonly entry: string;
  readonly files: Files;
  readonly release: boolean;
}

export interface Problem extends DiagnosticReport {
  /** Offsets into the file's text. */
  readonly range?: readonly [from: number, to: number];
  /** Those that edit only its own file. */
  readonly fixes?: readonly {
    title: string;
    changes: { from: number; to: number; insert: string }[];
  }[];
}

export interface BuildResult {
  readonly problems: readonly Problem[];
  /** The files that the build read. */
  readonly read: readonly string[];
  readonly built?: {
    image: Image;
    part: string;
    usage: Usage;
    listing: Listing;
    insights: Insights;
  };
}

export type DownloadFormat = "rom" | "asm" | "export";

export interface CheckRequest {
  readonly lesson: Lesson;
  readonly files: Files;
  readonly seed: number;
  readonly locale: Locale;
}

export interface PageReplay {
  readonly image: Image;
  readonly scenario: Scenario;
}

export interface CheckResult extends Pick<Verdict, "passed" | "mismatch" | "remark"> {
  readonly replay?: PageReplay;
  /** Why the lesson itself could not be used. */
  readonly courseFault?: string;
}

export type JobName = "build" | "download" | "check";
export type RequestOf<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;
export type JobReply = { progress: string } | { result: unknown } | { failure: string };

export class Jobs {
  private readonly sounds = new Map<string, Uint8Array>();
  private readonly soundCache: SoundCache = {
    get: (key) => this.sounds.get(key),
    put: (key, bytes) => {
      if (this.sounds.size >= SOUNDS_CACHED) this.sounds.clear();
      this.sounds.set(key, bytes);
    },
  };

  constructor(private readonly onProgress: (text: string) => void) {}

  async build(request: BuildRequest): Promise<BuildResult> {
    const read: string[] = [];
    const { program, diagnostics } = await this.load(request, read);
    const problems = diagnostics.map(problemOf);
    if (!program) return { problems, read };
    const [image, part] = [imageOf(program), program.rom.part.name];
    const listing = listingOf((program.build ?? program.assembly)!);
    return {
      problems,
      read,
      built: { image, part, usage: usageOf(program), listing, insights: describeProgram(program) },
    };
  }

  /** The file and any flash image that it needs, by name. Undefined if the program has errors. */
  async download(request: BuildRequest & { format: DownloadFormat }): Promise<Files | undefined> {
    const { format } = request;
    const { program } = await this.load({
      ...request,
      release: request.release || format === "export",
    });
    if (!program) return undefined;
    const { path, rom, flash } = program;
    if (format === "export") {
      const { files } = await withMp3Decoder(() => exportProgram(program));
      const zip = writeZip(Object.fromEntries(files.map((file) => [file.path, file.bytes])));
      return { [`${programName(path)}-export.zip`]: zip };
    }
    return {
      [`${programName(path)}.${format}`]:
        format === "rom" ? writeRom(rom) : programText(program).assembly,
      ...(rom.flash && flash && { [fileNameOf(rom.flash.name)]: flash }),
    };
  }

  async check({ lesson, files, seed, locale }: CheckRequest): Promise<CheckResult> {
    useLocale(locale);
    try {
      const verdict = await new Judge(lesson, this.soundCache).verdictOn(memoryFiles(files), seed);
      const { passed, mismatch, remark, replay: run } = verdict;
      const replay = run && { image: imageOf(run.program), scenario: run.scenario };
      return { passed, mismatch, remark, replay };
    } catch (error) {
      if (error instanceof CourseError) return { passed: false, courseFault: error.message };
      throw error;
    }
  }

  /** Adds to `read` the path of each file that it reads. */
  private load({ entry, files, release }: BuildRequest, read: string[] = []): Promise<LoadResult> {
    const held = memoryFiles(files);
    return loadProgram(entry, {
      files: { ...held, read: (path) => (read.push(path), held.read(path)) },
      release,
      soundCache: this.soundCache,
      onProgress: (name, done) => this.onProgress(`${name}: ${Math.round(done * 100)}%`),
    });
  }
}

function imageOf({ path, rom, flash, debugInfo }: LoadedProgram): Image {
  return { path, rom: writeRom(rom), flash, debugInfo };
}

function problemOf(diagnostic: Diagnostic): Problem {
  const { span } = diagnostic;
  const fixes = fixesFor(diagnostic)
    .filter(({ edits }) => edits.every((edit) => edit.span.file === span?.file))
    .map(({ title, edits }) => ({
      title,
      changes: edits.map(({ span: { start, end }, text }) => ({
        from: start,
        to: end,
        insert: text,
      })),
    }));
  return { ...diagnosticJson(diagnostic), range: span && [span.start, span.end], fixes };
}
