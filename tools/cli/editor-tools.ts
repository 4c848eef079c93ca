import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Servers from "../editor-servers.ts";
import { packageRoot } from "../host/package-root.ts";
import { EXIT, Failure } from "./terminal.ts";

/** The path of a file that the build puts in dist/. */
export function builtFile(...names: string[]): string {
  const path = join(packageRoot(), "dist", ...names);
  if (existsSync(path)) return path;
  throw new Failure(
    EXIT.wrongProgram,
    `This copy of ny6 has no ${path}.`,
    "Run `npm run build` in its folder.",
  );
}

/** Speaks a protocol on standard input and output, until the editor ends it. */
export function serveEditor(protocol: "lsp" | "dap"): Promise<void> {
  const servers: typeof Servers = createRequire(import.meta.url)(
    builtFile("editors", "servers.cjs"),
  );
  return servers.serve(protocol);
}
