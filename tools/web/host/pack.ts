import type { CourseFiles } from "../../learn/course.ts";
import { type Contents, contentsOf, type PackedCourse, type PackedFiles } from "../project.ts";

export function packFiles(files: Iterable<readonly [string, Contents]>): PackedFiles {
  const packed = [...files].map(([path, contents]) => {
    const read = typeof contents === "string" ? contents : contentsOf(path, contents);
    return [
      path,
      typeof read === "string" ? read : { base64: Buffer.from(read).toString("base64") },
    ];
  });
  return Object.fromEntries(packed);
}

/** The page needs no answer but the solution. */
export function packCourse({ id, files }: CourseFiles): PackedCourse {
  const needed = Object.entries(files).filter(([path]) => !/^[^/]+\/(right|wrong)\//.test(path));
  return { id, files: packFiles(needed) };
}
