import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { courseFile, OWN_COURSE } from "./own-course.ts";

const FILE = "lesson-carry.asm";

test("a learner starts a lesson, fails, takes a hint and passes", async () => {
  enterFolder();
  expect((await ny6("learn", "8", "--check")).stderr).toMatch(/`ny6 learn 8` writes it/);
  expect((await ny6("learn", "8")).stdout).toMatch(/Your task:\s+Ports B:A/);

  const failed = await ny6("learn", "8", "--check");
  expect(failed.status).toBe(1);
  expect(failed.stdout).toMatch(
    /Task: +1\. Put the first minus.*Given: +1 on port A, 3 on port B.*Expected: 31 \(0x1F\) on ports F:E\n +Instead: +it was 3 \(0x03\)\n/s,
  );
  expect(failed.stdout).toMatch(/F:E expected +0─+│.*│31─*\n +F:E yours +0─+│3─+\n/);
  expect((await ny6("learn", "8", "--hint")).stdout).not.toMatch(/Hint 2/);
  expect((await ny6("learn", "8", "--hint")).stdout).toMatch(/Hint 2 of 2/);

  const solution = courseFile("carry/right/adds-the-complement.asm");
  writeFileSync(FILE, solution);
  await ny6("learn", "8");
  expect(readFileSync(FILE, "utf8")).toBe(solution);
  const passed = await ny6("learn", "8", "--check");
  expect([passed.status, passed.stdout]).toEqual([0, expect.stringMatching(/model answer.*SUBM/s)]);
  expect((await ny6("learn")).stdout).toMatch(/\[x\] +8\..*1 of 20 passed/s);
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

test("the line that replays a failure shows it, also where the check had its own table", async () => {
  enterFolder();
  await ny6("learn", "11");
  writeFileSync(
    "lesson-tables.asm",
    courseFile("tables/solution.asm").replace("RDN", "RDN\nANDL 0"),
  );
  const own = (await ny6("learn", "11", "--check", "--json")).json.mismatch;
  expect(own.replay).toMatch(/^ny6 sim lesson-tables.asm --scenario/);

  writeFileSync("lesson-tables.asm", courseFile("tables/wrong/2-own-copy.asm"));
  const { replay, expected } = (await ny6("learn", "11", "--check", "--json")).json.mismatch;
  const [, , program, ...flags] = replay.split(" ");
  writeFileSync(program, courseFile("tables/solution.asm"));
  const { pins } = (await ny6("run", program, ...flags, "--json")).json;
  const bit = ({ pin }) => 2 ** (Number(pin[1]) + (pin[0] === "F" ? 4 : 0));
  expect(pins.reduce((sum, change) => sum + bit(change), 0)).toBe(parseInt(expected));
});

test("an answer is shown on request, and noted; an editor's files are written, but kept", async () => {
  enterFolder({ "tsconfig.json": "mine" });
  await ny6("learn", "2");
  expect(readFileSync("firmware.d.ts", "utf8")).toContain("declare function button");
  expect(readFileSync("tsconfig.json", "utf8")).toBe("mine");
  expect((await ny6("learn", "2", "--answer")).stdout).toContain("lamp.toggle();");
  expect(JSON.parse(readFileSync("ny6-progress.json", "utf8")).answers).toEqual(["button"]);
});

test("the course is in Chinese by the locale or by a flag, within 80 columns", async () => {
  enterFolder();
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("NY6_LANG", "");
  vi.stubEnv("LC_ALL", "zh_CN.UTF-8");
  const { stdout } = await ny6("learn", "8");
  expect(stdout).toContain("第 8 课：累加器与进位");
  const widths = stdout.split("\n").map((line) => line.replace(/[^\0-\xff]/g, "..").length);
  expect(Math.max(...widths)).toBeLessThanOrEqual(80);
  expect(readFileSync(FILE, "utf8")).toContain("; 芯片从这里启动");
  expect((await ny6("learn", "8", "--check")).stdout).toMatch(/预期： 端口 F:E 上为 31/);
  expect((await ny6("learn")).stdout).toContain("由模型翻译");
  expect((await ny6("learn", "--lang", "en")).stdout).toContain("Light a lamp");
});

describe("a teacher's course", () => {
  const learn = (...args: string[]) => ny6("learn", "--course", "mine", ...args);

  test("is taken like ours, with progress of its own", async () => {
    enterFolder(OWN_COURSE);
    expect((await learn("1")).stdout).toContain("ny6 learn 1 --check --course mine");
    expect((await learn("1", "--check")).status).toBe(1);
    writeFileSync("lesson-lamp.asm", OWN_COURSE["mine/lamp/solution.asm"]);
    expect((await learn("1", "--check")).status).toBe(0);
    expect((await learn()).stdout).toMatch(/Robot club\n +\[x\] +1\. Echo/);
    expect((await ny6("learn")).stdout).toContain("0 of 20 passed");
  });

  test("--verify finds a check that lets a wrong answer through", async () => {
    enterFolder(OWN_COURSE);
    const sound = await learn("--verify");
    expect([sound.status, sound.stdout]).toEqual([
      0,
      "1. lamp: gap: right/ has fewer than two other answers\n",
    ]);
    writeFileSync("mine/lamp/check.txt", OWN_COURSE["mine/lamp/check.txt"].replace("|8..14", ""));
    const lax = await learn("--verify");
    expect([lax.status, lax.stdout]).toEqual([
      1,
      expect.stringMatching(/1-three-bits.asm should fail/),
    ]);
  });

  test("may be written in Chinese alone, by an editor on Windows", async () => {
    const { "mine/lamp/lesson.md": _, ...rest } = OWN_COURSE;
    const text = "\ufeff# 回声\r\n\r\n## 你的任务\r\n\r\n1. 复制。\r\n";
    const check = OWN_COURSE["mine/lamp/check.txt"].replaceAll("\n", "\r\n");
    enterFolder({ ...rest, "mine/lamp/lesson.zh-CN.md": text, "mine/lamp/check.txt": check });
    expect((await learn("1")).stdout).toMatch(/Lesson 1: 回声\n.*1\. 复制。\n/s);
  });

  test.each([
    ["course.md", "- ../lamp", "not a lesson's folder"],
    ["course.md", "- lamb", "lamb/lesson.md is missing"],
    ["lamp/lesson.md", "# Echo", "lamp/lesson.md has no task"],
    ["lamp/check.txt", "ny6 check 2", "newer release"],
    [
      "lamp/check.txt",
      "ny6 check 1\ntrial\n1ms end\ntask 2: runs",
      "check.txt:4: The task has no item 2",
    ],
    ["lamp/check.txt", "ny6 check 1\ntrial\ntask 1: same G at the end", "check.txt:3: `same G at"],
    ["lamp/check.txt", "ny6 check 1\ntrial\nsoon press A0", "check.txt:3: 'soon'"],
    ["lamp/check.txt", "ny6 check 1\n\ntrial\ntask 1: runs", "check.txt:3: This trial has no end"],
    ["lamp/check.txt", "ny6 check 1\ntrial\n1h end", "at most 600 s"],
    ["lamp/solution.asm", "MVLX 1", "lamp/solution.asm does not build"],
  ])("a mistake in %s is named (%#)", async (path, text, message) => {
    enterFolder({
      ...OWN_COURSE,
      [`mine/${path}`]: text,
      "lesson-lamp.asm": OWN_COURSE["mine/lamp/starter.asm"],
    });
    const { status, stderr } = await learn("1", "--check");
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(readdirSync(".")).toEqual(["lesson-lamp.asm", "mine"]);
  });
});

test("a wrong note is named on the timeline", async () => {
  enterFolder({ "lesson-music.ny6.ts": courseFile("music/wrong/1-low-last-note.ny6.ts") });
  expect((await ny6("learn", "6", "--check")).stdout).toMatch(
    /sound expected .*│G4─+│C5─.*\n +sound yours .*│G4─+│C4─/,
  );
});
