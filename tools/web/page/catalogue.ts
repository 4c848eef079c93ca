// Every program that can be opened, and the menu of them.
import { contentHash } from "../../../compiler/sound/content-hash.ts";
import { translateComments } from "../../learn/comments.ts";
import { readCourse } from "../../learn/course.ts";
import { endingOf, type Lesson, projectIdOf, startingFiles } from "../../learn/lesson.ts";
import { projectOfZip, type SharedProject, zipOfProject } from "../../share/project-zip.ts";
import { t, textIfAny } from "../../texts/texts.ts";
import { BLANK_ASSEMBLY, BLANK_SOURCE } from "../blank-programs.ts";
import {
  bytesOf,
  type PackedCourse,
  type PackedProject,
  type Project,
  unpackFiles,
  unpackProject,
} from "../project.ts";
import { keyOf, RECEIVED, STORED_VERSION } from "../stored-file.ts";
import { byId, element, fill } from "./dom.ts";
import type { SavedWork } from "./saved-work.ts";

const HASH_LENGTH = 16;

export interface Entry {
  readonly id: string;
  readonly title: string;
  readonly group: string;
  readonly lesson?: Lesson;
  /** Only a project that came by link or zip can be removed. */
  readonly remove?: () => void;
  open(): Project;
}

const dataOf = <Data>(id: string): Data | null => JSON.parse(byId(id).textContent || "null");
const given = dataOf<PackedProject>("given");
const { id: courseId, files: courseFiles } = dataOf<PackedCourse>("course") ?? OWN_COURSE;

export const COURSE = readCourse({ id: courseId, files: unpackFiles(courseFiles) });

function packedEntry(group: string, packed: PackedProject): Entry {
  const title = textIfAny(packed.id) ?? packed.title;
  return { id: packed.id, title, group, open: () => ({ ...unpackProject(packed), title }) };
}

function blankEntry(id: "own/toy" | "own/assembly", entry: string, text: string): Entry {
  const files = { [entry]: translateComments(text, unpackFiles(OWN_COURSE.files)) };
  const project = { id, title: t(id), entry, files, untranslated: { [entry]: text } };
  return { id, title: project.title, group: t("group.yours"), open: () => project };
}

function lessonEntry(lesson: Lesson): Entry {
  const [id, title] = [projectIdOf(lesson), `${lesson.number}. ${lesson.title}`];
  const untranslated = { [lesson.file]: lesson.folder[`starter${endingOf(lesson)}`] };
  return {
    id,
    title,
    lesson,
    group: t("group.lessons", { section: lesson.section }),
    open: () => ({ id, title, entry: lesson.file, files: startingFiles(lesson), untranslated }),
  };
}

/** The program of `ny6 web FILE`. */
export const GIVEN: Entry | undefined = given ? packedEntry(t("group.yours"), given) : undefined;

const OWN = [
  ...(GIVEN ? [GIVEN] : []),
  blankEntry("own/toy", "main.ny6.ts", BLANK_SOURCE),
  blankEntry("own/assembly", "main.asm", BLANK_ASSEMBLY),
];

/** Those that everyone with this site has. */
export const PUBLISHED: readonly Entry[] = [
  ...COURSE.lessons.map(lessonEntry),
  ...EXAMPLES.map((example) => packedEntry(t("group.examples"), example)),
];

export class Catalogue {
  constructor(private readonly saved: SavedWork) {}

  get entries(): Entry[] {
    const received = this.saved
      .under(keyOf(RECEIVED, ""))
      .map(([name, { contents }]) => this.receivedEntry(name, bytesOf(contents ?? "")));
    return [...OWN, ...received, ...PUBLISHED];
  }

  find(id: string | undefined): Entry | undefined {
    return this.entries.find((entry) => entry.id === id);
  }

  /**
   * Keeps a project from elsewhere under a hash of its contents, so it can replace nothing, and the
   * same one opens with the edits that it got before. Throws a ShareError.
   */
  receive(project: SharedProject): Entry {
    const zip = zipOfProject(project);
    const name = `${contentHash(zip).slice(0, HASH_LENGTH)}/${project.title}`;
    const [entry, key] = [this.receivedEntry(name, zip), keyOf(RECEIVED, name)];
    // What could not be opened again is refused before it is stored.
    entry.open();
    if (!this.saved.get(key)) this.saved.set(key, { version: STORED_VERSION, contents: zip });
    return entry;
  }

  draw(chosen: Entry, passed: readonly string[]): void {
    const { entries } = this;
    const option = ({ id, title, lesson }: Entry) =>
      element(
        "option",
        { value: id, selected: id === chosen.id },
        lesson && passed.includes(lesson.key) ? `${title} ✓` : title,
      );
    const groups = [...new Set(entries.map(({ group }) => group))].map((label) =>
      element("optgroup", { label }, ...entries.filter(({ group }) => group === label).map(option)),
    );
    fill(byId("projects"), ...groups);
  }

  private receivedEntry(name: string, zip: Uint8Array): Entry {
    const [id, title] = [`${RECEIVED}/${name.slice(0, HASH_LENGTH)}`, name.slice(HASH_LENGTH + 1)];
    return {
      id,
      title,
      group: t("group.received"),
      open: () => ({ ...projectOfZip(zip, title), id }),
      remove: () => this.saved.set(keyOf(RECEIVED, name), undefined),
    };
  }
}
