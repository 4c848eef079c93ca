import type { AddressInfo } from "node:net";
import { buildPlayground } from "../../scripts/build-playground.ts";
import { readGivenProgram } from "../../tools/web/host/given-program.ts";
import { serve } from "../../tools/web/host/server.ts";
import { pageWith, readSite } from "../../tools/web/host/site.ts";

let building: Promise<void> | undefined;

/** Builds dist/web from the sources, once. */
export const built = () => (building ??= buildPlayground());

/** Serves the playground on a free port, or on the one that is wanted. */
export async function startServer(file?: string, wantedPort = 0) {
  await built();
  const site = readSite();
  const page = async () =>
    pageWith(site, { given: file ? (await readGivenProgram(file)).project : undefined });
  const server = await serve(site, page, wantedPort);
  const { address, port } = server.address() as AddressInfo;
  const stop = () => server.close().closeAllConnections();
  return { address, port, url: `http://127.0.0.1:${port}/`, stop };
}
