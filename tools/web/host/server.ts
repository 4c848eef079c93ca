// Serves the playground from memory. No request is ever turned into a path on the disk.
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { extname } from "node:path";
import { PAGE, type Site } from "./site.ts";

export const HOST = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
};
const HEADERS = {
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Content-Security-Policy": "frame-ancestors 'none'",
};
/** Any other name may be a foreign site's, pointed at this machine to read the program. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

interface Answer {
  readonly status: number;
  readonly body: string;
  readonly type?: string;
}

/** `page` is asked at every visit, so that a reload shows what is on the disk now. */
export async function serve(
  site: Site,
  page: () => Promise<string>,
  port: number,
): Promise<Server> {
  async function answer({ method, url = "", headers }: IncomingMessage): Promise<Answer> {
    if (!OWN_HOST.test(headers.host ?? ""))
      return { status: 403, body: `The playground answers only to ${HOST} and localhost.` };
    if (method !== "GET" && method !== "HEAD")
      return { status: 405, body: "The playground can only be read." };
    const name = url.split("?")[0].slice(1) || PAGE;
    const body = name === PAGE ? await page() : site.get(name);
    if (body === undefined) return { status: 404, body: "The playground has no such file." };
    return { status: 200, body, type: TYPES[extname(name)] };
  }

  const server = createServer(async (request, response) => {
    const failure = (error: Error): Answer => ({ status: 500, body: error.message });
    const { status, body, type = "text/plain" } = await answer(request).catch(failure);
    response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` });
    response.end(body);
  });
  await once(server.listen(port, HOST), "listening");
  return server;
}
