import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { ANSWERS } from "./answers.ts";

const FILE = "lesson-carry.asm";

test("a learner starts a lesson, fails, takes a hint and passes", async () => {
  enterFolder();
  expect((await ny6("learn", "8", "--check")).stderr).toMatch(/`ny6 learn 8` writes it/);
  expect((await ny6("learn", "8")).stdout).toMatch(/Your task: Ports B:A/);

  const failed = await ny6("learn", "8", "--check");
  expect(failed.status).toBe(1);
  expect(failed.stdout).toMatch(
    /Given: +1 on port A, 3 on port B.*Expected: 31 \(0x1F\) on ports F:E\n +Instead: +it was 3 \(0x03\)\n.*--drive A=1@0ms/s,
  );
  expect((await ny6("learn", "8", "--hint")).stdout).not.toMatch(/Hint 2/);
  expect((await ny6("learn", "8", "--hint")).stdout).toMatch(/Hint 2 of 2/);

  const solution = readFileSync(FILE, "utf8").replace(...ANSWERS.carry.solve);
  writeFileSync(FILE, solution);
  await ny6("learn", "8");
  expect(readFileSync(FILE, "utf8")).toBe(solution);
  expect((await ny6("learn", "8", "--check")).status).toBe(0);
  expect((await ny6("learn")).stdout).toMatch(/\[x\] +8\..*1 of 15 passed/s);
});

test("version 1 progress is read, and what this release does not know is kept", async () => {
  enterFolder({
    "ny6-progress.json": '{"version":1,"passed":["lamp","later"],"hints":{"lamp":2}}',
  });
  expect((await ny6("learn", "--json")).json.lessons[0].passed).toBe(true);
  await ny6("learn", "2", "--hint");
  expect(JSON.parse(readFileSync("ny6-progress.json", "utf8"))).toEqual({
    version: 1,
    passed: ["lamp", "later"],
    hints: { lamp: 2, button: 1 },
  });
});

test("damaged progress is named and left alone", async () => {
  enterFolder({ "ny6-progress.json": '{"version":1,"pas' });
  expect((await ny6("learn", "2", "--hint")).stderr).toMatch(/ny6-progress.json is damaged/);
  expect(readFileSync("ny6-progress.json", "utf8")).toBe('{"version":1,"pas');
});

test("a lesson that does not exist is a mistake in the command line", async () => {
  expect((await ny6("learn", "99")).status).toBe(2);
});
