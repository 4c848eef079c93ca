// The files that a program names, each read once however many passes it takes.
import { CODECS } from "../../chip/sound-stream.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import type { FileSystem } from "../../lang/files.ts";
import { sentence } from "../../lang/plain-text.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import { didYouMean } from "../../lang/suggest.ts";
import { readText } from "../../lang/text.ts";
import type { SoundCache } from "../sound/cache.ts";
import { includeSound } from "../sound/include.ts";
import { Problem, type Reporter, syntaxProblem } from "./problem.ts";
import { type Setting, settingProblem } from "./settings.ts";
import type { Origin } from "./statement.ts";
import { type Token, typingSlip, writtenText } from "./tokens.ts";

interface Loaded<T> {
  readonly value: T | undefined;
  readonly diagnostics: Diagnostics;
}

/** A file name, quoted or bare. A bare one is taken as written, spaces and all. */
export function parseFileName(tokens: readonly Token[]): string {
  const [first] = tokens;
  if (!first) throw syntaxProblem("The file's name is missing.", 'Write it in quotes: "name".');
  if (first.kind === "string" && tokens.length === 1) return first.text.slice(1, -1);
  const slip = typingSlip(first) ?? (first.kind === "string" ? typingSlip(tokens[1]) : undefined);
  if (slip) throw slip;
  return writtenText(tokens).replace(/^<(.*)>$|^'(.*)'$/, "$1$2");
}

export class Includes {
  private readonly paths = new Map<string, string | undefined>();
  private readonly texts = new Map<string, Loaded<SourceFile>>();
  private readonly sounds = new Map<string, Loaded<Uint16Array>>();

  constructor(
    private readonly files: FileSystem,
    private readonly soundCache?: SoundCache,
  ) {}

  exists(written: string, from: Span): boolean {
    return this.find(written, from) !== undefined;
  }

  text(written: string, at: Origin & { span: Span }, reporter: Reporter): SourceFile | undefined {
    const path = this.resolve(written, at.span);
    return once(this.texts, path, at, reporter, (found) =>
      readText(path, this.files, found, at.span),
    );
  }

  sound(
    written: string,
    settings: readonly Setting[],
    at: Origin & { span: Span },
    reporter: Reporter,
  ): Uint16Array | undefined {
    if (/\.v6x$/i.test(written)) throw vendorContainer(written);
    const path = this.resolve(written, at.span);
    const options = soundOptions(settings);
    return once(this.sounds, JSON.stringify([path, options]), at, reporter, (diagnostics) => {
      const bytes = this.bytes(path);
      if (/^RIFF.{4}NQST/s.test(String.fromCharCode(...bytes.subarray(0, 12))))
        throw vendorContainer(written);
      const cache = this.soundCache;
      return includeSound(bytes, { name: written, span: at.span, diagnostics, cache, ...options })
        ?.words;
    });
  }

  private find(written: string, from: Span): string | undefined {
    const key = `${from.file.path}\n${written}`;
    if (!this.paths.has(key)) this.paths.set(key, this.files.resolve(written, from.file.path));
    return this.paths.get(key);
  }

  private resolve(written: string, from: Span): string {
    const path = this.find(written, from);
    if (path !== undefined) return path;
    const name = written.split(/[\\/]/).at(-1) ?? written;
    const help = didYouMean(name, this.files.siblings(written, from.file.path));
    const where = "A path starts from the folder of the file that names it.";
    throw new Problem("unreadable-file", `Cannot find ${written}.`, help ?? where);
  }

  private bytes(path: string): Uint8Array {
    try {
      return this.files.read(path);
    } catch (error) {
      throw new Problem(
        "unreadable-file",
        sentence(`Cannot read ${path}: ${(error as Error).message}`),
      );
    }
  }
}

/** Loads on first use, and repeats the diagnostics of that on every use. */
function once<T>(
  cache: Map<string, Loaded<T>>,
  key: string,
  at: Origin,
  reporter: Reporter,
  load: (diagnostics: Diagnostics) => T | undefined,
): T | undefined {
  let loaded = cache.get(key);
  if (!loaded) {
    const diagnostics = new Diagnostics();
    loaded = { value: load(diagnostics), diagnostics };
    cache.set(key, loaded);
  }
  for (const { severity, code, message, help } of loaded.diagnostics.all) {
    if (severity === "error") reporter.report(at, new Problem(code, message, help));
    else reporter.warn(at, code, message, help);
  }
  return loaded.value;
}

function soundOptions(settings: readonly Setting[]): {
  codec?: (typeof CODECS)[number];
  rate?: number;
} {
  const options: ReturnType<typeof soundOptions> = {};
  for (const [key, value] of settings) {
    const codec = CODECS.find((name) => name === value.toLowerCase());
    if (key === "codec" && codec) options.codec = codec;
    else if (key === "rate" && /^\d+$/.test(value)) options.rate = Number(value);
    else
      throw settingProblem(
        `\`${key}=${value}\` is not a setting of \`#INCLUDATA\`.`,
        `It takes codec=${CODECS.join("|")} and rate= in hertz.`,
      );
  }
  return options;
}

function vendorContainer(name: string): Problem {
  return new Problem(
    "unreadable-file",
    `${name} is a .v6x sound from the vendor's encoder. That format is closed: its bit stream is not public, so no open tool can read it.`,
    "Name the WAV file that it was made from instead.",
  );
}
