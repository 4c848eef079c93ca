// Which copy of ny6 serves a file. A copy is the folder of servers.cjs and the panel's files.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

const SERVERS = "servers.cjs";

/**
 * The project's own copy gives the errors and the ROM that its build will. But it is code from the
 * workspace, so it runs only once that is trusted. A copy too old to have the servers is passed over.
 */
export function toolchainFor(file: string, isTrusted: boolean, carried: string): string {
  for (let folder = dirname(file); isTrusted; folder = dirname(folder)) {
    const own = join(folder, "node_modules", "ny6", "dist", "editors");
    if (existsSync(join(own, SERVERS))) return own;
    if (dirname(folder) === folder) break;
  }
  return carried;
}

/** It runs on the editor's own Node, so none need be installed. */
export function commandFor(
  toolchain: string,
  protocol: "lsp" | "dap",
): { command: string; args: string[]; options: { env: Record<string, string> } } {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
  return {
    command: process.execPath,
    args: [join(toolchain, SERVERS), protocol],
    options: { env },
  };
}
