// One run warning, through each way in. The playground's is in its browser test.
import { expect, test } from "vitest";
import { simulate } from "../../tools/api/index.ts";
import { Bench, programOf } from "../sim/terminal.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";

const SOURCE = `await delay(50);
for (let i = 0; i < 3; i++) {
  port.C.pin(0).write(true);
  port.C.pin(0).write(false);
}
`;
const RUN = ["run", "main.ny6.ts", "--drive", "C0=0@0ms"];
const WARNING = {
  severity: "warning",
  code: "output-shorted",
  message: expect.stringContaining("C0 drives high"),
  help: expect.stringContaining("ny6 explain output-shorted"),
  file: "main.ny6.ts",
  line: 3,
  count: 3,
};

test("`ny6 run` reports it, as text and as JSON, and succeeds", async () => {
  enterFolder({ "main.ny6.ts": SOURCE });
  const { status, json } = await ny6(...RUN, "--json");
  const { cycle, ms } = json.pins[0];
  expect([status, json.ok]).toEqual([0, true]);
  expect(json.diagnostics).toMatchObject([{ ...WARNING, cycle, ms }]);

  const text = await ny6(...RUN);
  expect(text.status).toBe(0);
  expect(text.stderr).toMatch(/output-shorted[^]*write\(true\)/);
  expect(text.stderr).toContain(`3 times, first at ${ms} ms`);
});

test("the Node API lists it, and a reset keeps it", async () => {
  const toy = await simulate({ text: SOURCE });
  toy.drive("C0", 0);
  toy.run(40);
  expect(toy.warnings).toEqual([]);
  toy.run(40);
  expect(toy.warnings).toMatchObject([{ ...WARNING, ms: toy.pins[0].ms }]);
  toy.reset();
  toy.run(80);
  expect(toy.warnings).toMatchObject([{ count: 6 }]);
});

test("the simulator counts it, and shows it on request", async () => {
  const inputs = [{ action: "drive", target: "C0", value: 0, cycle: 0 }];
  const bench = await Bench.open(await programOf(SOURCE), { inputs });
  expect(bench.text).not.toContain("warning");
  expect(await bench.wait(100)).toMatch(/live[^]*1 warning: e shows/);
  expect(await bench.type("e")).toMatch(/C0 drives high[^]*write\(true\)[^]*3 times/);
});
