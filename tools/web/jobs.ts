// What the compiler's worker does for the page. Requests and results are plain data.
import { writeRom } from "../../chip/rom-file.ts";
import type { Usage } from "../../compiler/link/linked.ts";
import type { SoundCache } from "../../compiler/sound/cache.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { DiagnosticReport } from "../api/types.ts";
import { diagnosticJson } from "../host/diagnostic-json.ts";
import { loadProgram, type LoadResult } from "../host/load.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { fileNameOf, programName } from "../host/paths.ts";
import { programText } from "../host/program-text.ts";
import { usageOf } from "../host/usage.ts";
import { judge, LESSONS, type Verdict } from "../learn/course.ts";
import type { Image } from "../live/driver.ts";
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
}

export interface BuildResult {
  readonly problems: readonly Problem[];
  readonly built?: { image: Image; part: string; usage: Usage; listing: Listing };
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
    const { program, diagnostics } = await this.load(request);
    const problems = diagnostics.map(problemOf);
    if (!program) return { problems };
    const { path, rom, flash, debugInfo } = program;
    const image = { path, rom: writeRom(rom), flash, debugInfo };
    const listing = listingOf((program.build ?? program.assembly)!);
    return { problems, built: { image, part: rom.part.name, usage: usageOf(program), listing } };
  }

  /** The file and any flash image that it needs, by name. Undefined if the program has errors. */
  async download(request: BuildRequest & { format: "rom" | "asm" }): Promise<Files | undefined> {
    const { program } = await this.load(request);
    if (!program) return undefined;
    const { path, rom, flash } = program;
    return {
      [`${programName(path)}.${request.format}`]:
        request.format === "rom" ? writeRom(rom) : programText(program).assembly,
      ...(rom.flash && flash && { [fileNameOf(rom.flash.name)]: flash }),
    };
  }

  async check(request: {
    lessonId: string;
    files: Files;
    seed: number;
  }): Promise<Omit<Verdict, "diagnostics">> {
    const lesson = LESSONS.find(({ id }) => id === request.lessonId)!;
    const verdict = await judge(lesson, memoryFiles(request.files), request.seed);
    return { passed: verdict.passed, mismatch: verdict.mismatch, remark: verdict.remark };
  }

  private load({ entry, files, release }: BuildRequest): Promise<LoadResult> {
    return loadProgram(entry, {
      files: memoryFiles(files),
      release,
      soundCache: this.soundCache,
      onProgress: (name, done) => this.onProgress(`Encoding ${name}: ${Math.round(done * 100)}%`),
    });
  }
}

function problemOf(diagnostic: Diagnostic): Problem {
  const { span } = diagnostic;
  return { ...diagnosticJson(diagnostic), range: span && [span.start, span.end] };
}
