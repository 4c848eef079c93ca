import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildToolchain } from "../../scripts/build-editors.ts";

/** Builds the editors' tools from the source as it is now, where they can find the decoders' packages. */
export async function buildTools() {
  const cache = resolve("node_modules", ".cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "editors-"));
  await buildToolchain(folder);
  return {
    servers: join(folder, "servers.cjs"),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
