import { type Command, Option } from "commander";
import type { Lesson } from "../../learn/lesson.ts";
import { Pages } from "../../learn/terminal/pages.ts";
import { type Locale, t, useLocale } from "../../texts/texts.ts";
import {
  courseFailure,
  courseOption,
  languageOption,
  openCourse,
  systemLocale,
} from "../learn/open-course.ts";
import { answer, begin, check, type Desk, handIn, hint, list } from "../learn/student.ts";
import { mark, verify } from "../learn/teacher.ts";
import { examples, jsonOption, outputPath } from "../options.ts";
import { type Terminal, usageFailure } from "../terminal.ts";

interface Flags {
  readonly check?: boolean;
  readonly hint?: boolean;
  readonly answer?: boolean;
  readonly handIn?: string;
  readonly mark?: string;
  readonly output?: string;
  readonly verify?: boolean;
  readonly course?: string;
  readonly lang?: Locale;
}

const ACTIONS = ["check", "hint", "answer", "handIn", "mark", "verify"];

/** An action that goes with no other. */
function alone(flags: string, meaning: string): Option {
  const option = new Option(flags, meaning);
  return option.conflicts(ACTIONS.filter((name) => name !== option.attributeName()));
}

export function define(command: Command, terminal: Terminal): void {
  command
    .argument("[lesson]", "a lesson's number; without one, lists them all")
    .option("--check", "run your program, and say whether it does the task")
    .option("--hint", "show one more hint")
    .option("--answer", "show a model answer")
    .addOption(alone("--hand-in <name>", "put your work and progress into one file"))
    .addOption(
      alone("--mark <folder>", "check the handed-in files there, into a table").argParser(
        outputPath,
      ),
    )
    .option("-o, --output <file>", "the table (default: marks.csv in that folder)", outputPath)
    .addOption(courseOption())
    .addOption(alone("--verify", "try a course's checks on its right and wrong answers"))
    .addOption(languageOption())
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "ny6 learn",
        "ny6 learn 1",
        "ny6 learn 1 --check --lang zh-CN",
        'ny6 learn --hand-in "Your Name"',
        "ny6 learn --mark handed-in",
        "ny6 learn --course my-course --verify",
      ),
    )
    .action((written: string | undefined, flags: Flags) =>
      learn(written, flags, terminal).catch((error) => {
        throw courseFailure(error, flags.course);
      }),
    );
}

const quoted = (path: string): string => (/^[\p{L}\d./_-]+$/u.test(path) ? path : `"${path}"`);

async function learn(written: string | undefined, flags: Flags, terminal: Terminal): Promise<void> {
  useLocale(flags.lang ?? systemLocale());
  const { course } = openCourse(flags.course);
  const pages = new Pages(course, [
    ...(flags.course === undefined ? [] : ["--course", quoted(flags.course)]),
    ...(flags.lang === undefined ? [] : ["--lang", flags.lang]),
  ]);
  const desk = { course, pages, terminal };

  if (flags.output !== undefined && flags.mark === undefined)
    throw usageFailure("`--output` names the table of `--mark`.", "Add `--mark FOLDER`.");
  if (written !== undefined && (flags.mark ?? flags.handIn) !== undefined)
    throw usageFailure(
      `\`--hand-in\` and \`--mark\` take every lesson, so ${written} is a word too many.`,
      "Put a name that has spaces in quotes.",
    );
  if (flags.handIn?.trim() === "") throw usageFailure("`--hand-in` needs your name.");
  if (flags.handIn !== undefined) return handIn(flags.handIn.trim(), desk);
  if (flags.mark !== undefined) return mark(flags.mark, flags.output, desk);
  if (flags.verify)
    return verify(written === undefined ? course.lessons : [findLesson(written, desk)], desk);

  const isBare = !flags.check && !flags.hint && !flags.answer;
  if (written === undefined && isBare) return list(desk);
  const lesson = findLesson(written, desk);
  terminal.json({ lesson: lesson.number, file: lesson.file });
  if (flags.check) await check(lesson, desk);
  if (flags.hint) hint(lesson, desk);
  if (flags.answer) answer(lesson, desk);
  if (isBare) begin(lesson, desk);
}

function findLesson(written: string | undefined, { course: { lessons }, pages }: Desk): Lesson {
  const lesson =
    lessons.find(({ number }) => Number(written?.normalize("NFKC")) === number) ??
    lessons.find(({ id }) => written?.toLowerCase() === id.toLowerCase());
  if (lesson) return lesson;
  throw usageFailure(
    written === undefined ? t("learn.which") : t("learn.noLesson", { name: written }),
    t("learn.range", { count: lessons.length, command: pages.command() }),
  );
}
