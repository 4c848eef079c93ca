// A course's files, from the disk.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Diagnostics } from "../../../lang/diagnostics.ts";
import { decodeText } from "../../../lang/text.ts";
import { describeFileError } from "../../host/file-errors.ts";
import { statOf } from "../../host/node-files.ts";
import { packageRoot } from "../../host/package-root.ts";
import {
  type Contents,
  isProjectName,
  isTextName,
  MAX_PROJECT_BYTES,
  MAX_PROJECT_MB,
} from "../../web/project.ts";
import { type CourseFiles, INDEX } from "../course.ts";
import { CourseError } from "../lesson.ts";

const DEEPEST_FOLDER = 4;
const isProse = (name: string): boolean => /\.md$|^check\.txt$|^comments\..*json$/.test(name);

/** Without a folder, the course that comes with ny6. */
export function readCourseFolder(written?: string): CourseFiles {
  const folder = written ?? join(packageRoot(), "course");
  const files = new Map<string, Contents>();
  let total = 0;

  function visit(below: string, depth: number): void {
    for (const name of readdirSync(join(folder, below)).toSorted()) {
      if (/^(\.|node_modules$|build$)/.test(name)) continue;
      const stats = statOf(join(folder, below, name));
      if (stats?.isDirectory() && depth < DEEPEST_FOLDER) visit(`${below}${name}/`, depth + 1);
      if (!stats?.isFile() || !(isProse(name) || isProjectName(name))) continue;
      if ((total += stats.size) > MAX_PROJECT_BYTES)
        throw new CourseError(
          `The files come to more than ${MAX_PROJECT_MB} MB, a course's limit.`,
        );
      const bytes = new Uint8Array(readFileSync(join(folder, below, name)));
      const isText = isProse(name) || isTextName(name);
      const text = isText ? decodeText(name, bytes, new Diagnostics())?.text : undefined;
      files.set((below + name).normalize("NFC"), text ?? bytes);
    }
  }

  try {
    if (!readdirSync(folder).some((name) => /^course(\.[\w-]+)?\.md$/.test(name)))
      throw new CourseError(`${INDEX} is missing.`, "Name the folder that lists the lessons.");
    visit("", 0);
  } catch (error) {
    if (error instanceof CourseError) throw error;
    throw new CourseError(`The folder cannot be read: ${describeFileError(error)}.`);
  }
  const name = basename(resolve(folder)).normalize("NFC");
  const id = written === undefined ? "" : name.replace(/[^\p{L}\p{N}_-]+/gu, "-");
  return { id, files: Object.fromEntries(files) };
}
