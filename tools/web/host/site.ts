// The playground's files, as `npm run build` left them, with a program put into the page.
import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { crc32OfText } from "../../../chip/checksum.ts";
import { writeOutputs } from "../../host/outputs.ts";
import { packageRoot } from "../../host/package-root.ts";
import type { PackedCourse, PackedProject } from "../project.ts";

export const PAGE = "index.html";
export const SITE_FILES = [
  PAGE,
  "playground.css",
  "playground.js",
  "mp3-decoder.js",
  "manual.html",
  "licences.txt",
] as const;

export type Site = ReadonlyMap<string, string>;

export const siteFolder = (): string => join(packageRoot(), "dist", "web");

/** What `ny6 web` was given, by the id of its place in the page. */
export interface PageData {
  readonly given?: PackedProject;
  readonly course?: PackedCourse;
}

const DATA_SLOTS = /(?<=<script id="(\w+)" type="application\/json">)[^<]*/g;
const SEAL = /\n(?:<!--|\/\*) ny6 playground (\d+) (?:-->|\*\/)\n$/;

export function readSite(): Site {
  return new Map(SITE_FILES.map((name) => [name, readFileSync(join(siteFolder(), name), "utf8")]));
}

/** The program is data inside the page: no other site can load it, and file:// needs no fetch. */
export function pageWith(site: Site, data: PageData): string {
  const json = (_: string, id: keyof PageData): string =>
    JSON.stringify(data[id] ?? null).replaceAll("<", "\\u003c");
  return site.get(PAGE)!.replace(DATA_SLOTS, json);
}

/** Replaces only files that it wrote itself and that are unchanged since. */
export function writeSite(
  site: Site,
  folder: string,
  data: PageData,
  inputs: readonly string[],
): void {
  const outputs = [...site].map(([name, text]) => ({
    path: join(folder, name),
    contents: sealed(name, name === PAGE ? pageWith(site, data) : text),
    isEarlierOutput: isSealed,
  }));
  writeOutputs(outputs, inputs);
}

const checksumOf = (text: string): string => String(crc32OfText(text));

function sealed(name: string, text: string): string {
  const [open, close] = extname(name) === ".html" ? ["<!--", "-->"] : ["/*", "*/"];
  return `${text}\n${open} ny6 playground ${checksumOf(text)} ${close}\n`;
}

function isSealed(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes);
  const seal = SEAL.exec(text);
  return seal !== null && seal[1] === checksumOf(text.slice(0, seal.index));
}
