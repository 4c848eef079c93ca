// Every program that can be opened, and the menu of them.
import { assemblyProgram } from "../../learn/assembly-starter.ts";
import { fileNameOfLesson, LESSONS, startingFiles } from "../../learn/course.ts";
import type { Lesson } from "../../learn/lesson.ts";
import { numberOf } from "../../learn/text.ts";
import { type PackedProject, type Project, unpackProject } from "../project.ts";
import { byId, element, fill } from "./dom.ts";

export interface Entry {
  readonly id: string;
  readonly title: string;
  readonly group: string;
  readonly lesson?: Lesson;
  open(): Project;
}

const NEW_SOURCE = `// A toy of your own. Drop a WAV, MP3 or MIDI file on the page to give it a sound.

const key = button(port.A.pin(0));
const lamp = led(port.B.pin(0));

key.onPress(() => lamp.toggle());
`;
const NEW_ASSEMBLY = assemblyProgram("        MVLA    5\n        MVAT    PE");

export const idOfLesson = ({ id }: Lesson): string => `lesson/${id}`;

function packedEntry(group: string, packed: PackedProject): Entry {
  return { id: packed.id, title: packed.title, group, open: () => unpackProject(packed) };
}

function ownEntry(id: string, title: string, entry: string, text: string): Entry {
  return packedEntry("Yours", { id: `own/${id}`, title, entry, files: { [entry]: text } });
}

function lessonEntry(lesson: Lesson): Entry {
  const [id, title] = [idOfLesson(lesson), `${numberOf(lesson)}. ${lesson.title}`];
  return {
    id,
    title,
    lesson,
    group: lesson.language === "source" ? "Lessons: the language" : "Lessons: the chip",
    open: () => ({ id, title, entry: fileNameOfLesson(lesson), files: startingFiles(lesson) }),
  };
}

const given: PackedProject | null = JSON.parse(byId("given").textContent || "null");

/** The program of `ny6 web FILE`. */
export const GIVEN: Entry | undefined = given ? packedEntry("Yours", given) : undefined;

export const CATALOGUE: readonly Entry[] = [
  ...(GIVEN ? [GIVEN] : []),
  ownEntry("toy", "My toy", "main.ny6.ts", NEW_SOURCE),
  ownEntry("assembly", "My assembly", "main.asm", NEW_ASSEMBLY),
  ...EXAMPLES.map((example) => packedEntry("Examples", example)),
  ...LESSONS.map(lessonEntry),
];

export function drawCatalogue(chosen: Entry, passed: readonly string[]): void {
  const option = ({ id, title, lesson }: Entry) =>
    element(
      "option",
      { value: id, selected: id === chosen.id },
      lesson && passed.includes(lesson.id) ? `${title} ✓` : title,
    );
  const groups = [...new Set(CATALOGUE.map(({ group }) => group))].map((label) =>
    element("optgroup", { label }, ...CATALOGUE.filter(({ group }) => group === label).map(option)),
  );
  fill(byId("projects"), ...groups);
}
