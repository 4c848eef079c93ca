import { contentsOf, type PackedProject } from "../project.ts";

export function packFiles(files: Iterable<readonly [string, Uint8Array]>): PackedProject["files"] {
  const packed = [...files].map(([path, bytes]) => {
    const text = contentsOf(path, bytes);
    return [
      path,
      typeof text === "string" ? text : { base64: Buffer.from(bytes).toString("base64") },
    ];
  });
  return Object.fromEntries(packed);
}
