import { existsSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { printable } from "../../../lang/plain-text.ts";
import { type Locale, LOCALES, useLocale } from "../../texts/texts.ts";
import { readGivenProgram } from "../../web/host/given-program.ts";
import { packCourse } from "../../web/host/pack.ts";
import { HOST, serve } from "../../web/host/server.ts";
import { PAGE, pageWith, readSite, siteFolder, writeSite } from "../../web/host/site.ts";
import type { PackedCourse } from "../../web/project.ts";
import { courseOption, openCourse } from "../learn/open-course.ts";
import { examples, outputPath } from "../options.ts";
import { EXIT, Failure, type Terminal, usageFailure } from "../terminal.ts";

/** A browser keeps work by port, so the port should be the same every day. */
const USUAL_PORT = 6464;
const LAST_PORT = 65535;

interface WebFlags {
  readonly port?: number;
  readonly out?: string;
  readonly course?: string;
}

export function define(command: Command, terminal: Terminal): void {
  command
    .argument("[file]", "source (.ny6.ts) or assembly (.asm) to open")
    .addOption(
      new Option("--port <n>", `the port on ${HOST}; 0 for any free one (default: ${USUAL_PORT})`)
        .argParser(parsePort)
        .conflicts("out"),
    )
    .option("--out <folder>", "write a static site there instead of serving it", outputPath)
    .addOption(courseOption())
    .addHelpText(
      "after",
      examples(
        "ny6 web",
        "ny6 web main.ny6.ts --port 8080",
        "ny6 web --course my-course --out classroom",
      ),
    )
    .action((file: string | undefined, flags: WebFlags) => open(file, flags, terminal));
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`A port is a whole number from 0 to ${LAST_PORT}.`);
}

/** The page may be read in any language, so a mistake in any is reported now. */
function courseIn(folder: string | undefined): PackedCourse | undefined {
  if (folder === undefined) return undefined;
  const readings = (Object.keys(LOCALES) as Locale[]).map((locale) => {
    useLocale(locale);
    return openCourse(folder).source;
  });
  return packCourse(readings[0]);
}

async function open(file: string | undefined, flags: WebFlags, terminal: Terminal): Promise<void> {
  if (!existsSync(join(siteFolder(), PAGE)))
    throw new Failure(EXIT.wrongProgram, "The playground is not built.", "Run `npm run build`.");
  const [site, course] = [readSite(), courseIn(flags.course)];
  const given = file === undefined ? undefined : await readGivenProgram(file);
  if (given && !given.project) {
    terminal.report(given.diagnostics);
    throw new Failure(EXIT.wrongProgram);
  }
  if (flags.out !== undefined) {
    writeSite(site, flags.out, { given: given?.project, course }, given?.inputs ?? []);
    const page = printable(join(flags.out, PAGE));
    return terminal.print(`Wrote ${page}. Open it in a browser, or put the folder on any server.`);
  }

  const page = async (): Promise<string> => {
    const data = { course: courseIn(flags.course) };
    if (file === undefined) return pageWith(site, data);
    const { project, diagnostics } = await readGivenProgram(file);
    if (!project) throw new Error(diagnostics[0].message);
    return pageWith(site, { ...data, given: project });
  };
  const server = await listen((port) => serve(site, page, port), flags.port, terminal);
  const { port } = server.address() as AddressInfo;
  terminal.print(`The playground is at http://${HOST}:${port}/ until you press Ctrl-C.`);
}

async function listen(
  start: (port: number) => Promise<Server>,
  port: number | undefined,
  terminal: Terminal,
): Promise<Server> {
  try {
    return await start(port ?? USUAL_PORT);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    if (port !== undefined)
      throw usageFailure(`Port ${port} ${cause}.`, "Name another, or `--port 0` for any free one.");
    terminal.print(
      `Port ${USUAL_PORT} ${cause}, so this is on another. A browser keeps each port's work apart.`,
    );
    return listen(start, 0, terminal);
  }
}
