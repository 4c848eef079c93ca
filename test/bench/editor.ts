// The built language server, from a client's side: the time from the last key to a mistake's mark.
// `--times` leaves out the thousand edits.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Editor, Folder } from "../editors/support.ts";
import { type Figure, figureReport } from "./figure.ts";
import { learningTable } from "./learning-table.ts";

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const MAIN = "main.ny6.ts";
const TRIES = 15;
const KEY_MS = 120;
const TELLS_USAGE =
  "data:text/javascript,if(process.send)process.on('message',()=>process.send({...process.cpuUsage(),rss:process.memoryUsage.rss()}))";

const doorbell = () => ({
  [MAIN]: readFileSync(inProject("examples/doorbell/main.ny6.ts"), "utf8"),
  "ding-dong.wav": readFileSync(inProject("examples/doorbell/ding-dong.wav")),
});

async function withEditor<Result>(
  files,
  work: (editor: Editor) => Promise<Result>,
): Promise<Result> {
  const folder = new Folder().write(files);
  const editor = await new Editor(
    ["--import", TELLS_USAGE, inProject("dist/ny6.js"), "lsp"],
    folder,
  ).start();
  try {
    editor.open(MAIN, `${files[MAIN]}let probe: u4 = 1;\nport.F.pin(3).write(probe > 0);\n`);
    if (!(await editor.built(MAIN)).usage)
      throw new Error(JSON.stringify(await editor.diagnostics(MAIN)));
    return await work(editor);
  } finally {
    await editor.stop();
    folder.remove();
  }
}

async function usageOf({ process: server }: Editor) {
  server.send("");
  const [{ user, system, rss }] = await once(server, "message");
  return { cpuSeconds: (user + system) / 1e6, megabytes: rss / 2 ** 20 };
}

const isMarked = (found) => found.some(({ code }) => code === "out-of-range");
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const shown = (seconds: number) => `${seconds.toFixed(2)} s`;

/** The key before leaves a good program, so the builds that it starts are under way when the last one comes. */
function latency(name: string, files, target: number): Promise<Figure> {
  return withEditor(files, async (editor) => {
    const [seconds, cpuSeconds] = [[], []];
    for (let count = 0; count < TRIES; count++) {
      const before = await usageOf(editor);
      editor.replace(MAIN, "probe: u4 = 1|;", "0");
      await delay(KEY_MS);
      const start = performance.now();
      editor.replace(MAIN, "probe: u4 = 10|;", "0");
      await editor.diagnostics(MAIN, isMarked);
      seconds.push((performance.now() - start) / 1000);
      cpuSeconds.push((await usageOf(editor)).cpuSeconds - before.cpuSeconds);
      editor.replace(MAIN, "probe: u4 = 100", "probe: u4 = 1");
      await editor.built(MAIN);
    }
    const start = performance.now();
    spawnSync(process.execPath, [inProject("dist/ny6.js"), "check", editor.folder.path(MAIN)]);
    return {
      name: `a mistake in ${name}`,
      measured: `${shown(median(seconds))}, at worst ${shown(Math.max(...seconds))}; ${shown(median(cpuSeconds))} of CPU for two keys`,
      baseline: `ny6 check: ${shown((performance.now() - start) / 1000)}`,
      target: `${target} s`,
      isMet: median(seconds) <= target,
    };
  });
}

/** Every text is new, and is checked; every tenth is built whole and asked about. */
function memory(): Promise<Figure> {
  return withEditor(doorbell(), async (editor) => {
    const sizes: number[] = [];
    for (let edit = 0, value = 1; edit < 1000; edit++) {
      const next = edit % 2 === 0 ? 16 + edit : edit % 16;
      editor.replace(MAIN, `probe: u4 = ${value};`, `probe: u4 = ${next}; // ${edit}`);
      value = next;
      await editor.diagnostics(MAIN);
      if (edit % 10 < 9) continue;
      await editor.built(MAIN);
      await editor.hover(MAIN, "be|ll.onPress");
      sizes.push((await usageOf(editor)).megabytes);
    }
    const [early, late] = [median(sizes.slice(20, 40)), median(sizes.slice(80))];
    return {
      name: "memory over 1,000 edits",
      measured: `${Math.round(late)} MB in the last 200`,
      baseline: `${Math.round(early)} MB in edits 200 to 400`,
      target: "10% more",
      isMet: late <= 1.1 * early,
    };
  });
}

const figures = [
  await latency("the doorbell", doorbell(), 0.3),
  await latency("a learning table with 75 recordings", learningTable(), 1),
];
if (!process.argv.includes("--times")) figures.push(await memory());
console.log(figureReport(figures));
