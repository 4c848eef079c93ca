// The entry of dist/editors/servers.cjs: the language server, its build threads and the debug adapter.
// It is a bundle of its own, so that other commands never load it and an editor's extension can carry it.
import { dirname, join } from "node:path";
import { isMainThread } from "node:worker_threads";

export async function serve(protocol: string): Promise<void> {
  if (protocol === "dap") {
    const { Adapter } = await import("./dap/adapter.ts");
    return new Adapter().start(process.stdin, process.stdout);
  }
  const { serveLanguage } = await import("./lsp/server.ts");
  serveLanguage({
    workerScript: __filename,
    explanations: join(dirname(__filename), "explanations"),
  });
}

if (!isMainThread) void import("./lsp/build-thread.ts").then(({ serveJobs }) => serveJobs());
else if (require.main === module) void serve(process.argv[2]);
