// Measures the example toys, and rewrites the table in docs/toys.md: `npm run toys:table`.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { withCommas } from "../../lang/plain-text.ts";
import { compile, simulate } from "../../tools/api/index.ts";

const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));
const PAGE = fileURLToPath(new URL("../../docs/toys.md", import.meta.url));
const OLD_TABLE = /^\| toy +\| +lines .*(\n\|.*)*/m;

/** Longer than any toy waits before it gives up on its player. */
const SETTLING_TIME = "1min";
const IDLE_MS = 600_000;

/** Those that are neither blank nor comments. */
function linesOfCode(folder: string): number {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".ny6.ts"))
    .flatMap((name) => readFileSync(join(folder, name), "utf8").split("\n"))
    .filter((line) => !/^\s*(\/\/|\/\*|$)/.test(line)).length;
}

async function row(name: string): Promise<string> {
  const folder = join(EXAMPLES, name);
  const program = await compile(join(folder, "main.ny6.ts"), { release: true });
  const toy = await simulate(program);
  const charge = (): number => toy.averageMicroamps * toy.ms;
  toy.run(SETTLING_TIME);
  const before = charge();
  toy.run(IDLE_MS);
  const microamps = (charge() - before) / IDLE_MS;

  const { rom, ram } = program;
  const counts = [linesOfCode(folder), rom.code, rom.tables, rom.sound, ram.used];
  const cells = [...counts.map(withCommas), microamps.toFixed(1)];
  return `| [${name}](../examples/${name}/main.ny6.ts) | ${cells.join(" | ")} |`;
}

const lines = [
  "| toy | lines | code words | table words | sound words | RAM nibbles | idle µA |",
  "| --- | --: | --: | --: | --: | --: | --: |",
];
for (const name of readdirSync(EXAMPLES).sort()) lines.push(await row(name));
const table = (await format(lines.join("\n"), { parser: "markdown" })).trimEnd();
writeFileSync(PAGE, readFileSync(PAGE, "utf8").replace(OLD_TABLE, table));
console.log(table);
