import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { zipOfWork } from "../../tools/share/work-file.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { courseFile } from "./own-course.ts";

const progress = { passed: [], hints: {}, answers: [] };

test("a class hands in, and the teacher's table trusts no claim and runs no formula", async () => {
  enterFolder({
    "lesson-carry.asm": courseFile("carry/solution.asm"),
    "lesson-loops.asm": courseFile("loops/wrong/2-sixteen-for-zero.asm"),
    "lesson-pages.asm": "nonsense",
    "ny6-progress.json": '{"version":1,"passed":["loops"],"hints":{"carry":2},"answers":["carry"]}',
  });
  const { file } = (await ny6("learn", "--hand-in", "学生 一", "--json")).json;
  expect(file).toBe("学生-一.ny6-work.zip");
  expect((await ny6("learn", "--hand-in", "学生 一")).status).toBe(0);
  mkdirSync("class/late", { recursive: true });
  renameSync(file, `class/late/${file}`);
  writeFileSync("class/@sum.zip", zipOfWork({ student: '=1+1";+2', progress, projects: [] }));
  writeFileSync("class/cut.zip", readFileSync(`class/late/${file}`).subarray(0, 500));

  expect((await ny6("learn", "--mark", "class")).stdout).toMatch(/学生 一 +1 +\.{7}\+x!\.{10}/);
  const [head, formula, cut, student] = readFileSync("class/marks.csv", "utf8").split("\r\n");
  expect(head).toMatch(/^\ufeff"student","file","passed","hints","1\. Light a lamp",/);
  expect(formula).toMatch(/^"'=1\+1"";'\+2","'@sum.zip",0,0,/);
  expect(cut).toMatch(/^"","cut.zip",.*cut short/);
  expect(student).toBe(
    `"学生 一","late/${file}",1,2,${'"",'.repeat(7)}"pass","fail (item 2)","does not build",${'"",'.repeat(10)}` +
      '"marked as passed, but not passing now: 9; asked for the answer: 8"',
  );

  writeFileSync("class/marks.csv", "with the teacher's remarks");
  expect((await ny6("learn", "--mark", "class", "--json")).json.table).toMatch(/marks-2\.csv$/);
  expect((await ny6("learn", "--mark", "class", "-o", "class/marks.csv")).status).toBe(1);
  expect(readFileSync("class/marks.csv", "utf8")).toBe("with the teacher's remarks");
});

test("a handed-in program can read nothing from the teacher's disk", async () => {
  const folder = enterFolder({ "secret.inc": courseFile("carry/solution.asm"), "class/.keep": "" });
  const files = { "lesson-carry.asm": `#INCLUDE "${folder}/secret.inc"\n` };
  const projects = [{ id: "lesson/carry", title: "", entry: "lesson-carry.asm", files }];
  writeFileSync("class/a.zip", zipOfWork({ student: "a", progress, projects }));
  const { students } = (await ny6("learn", "--mark", "class", "--json")).json;
  expect(students[0].marks[7].result).toBe("no-build");
});

test.each([
  ["a module above the folder", "../shared.inc"],
  ["an include file with any ending", "shared.txt"],
])("an answer that passes with %s is marked as passed", async (_, path) => {
  enterFolder({ "desk/lesson-carry.asm": `#INCLUDE "${path}"\n` });
  process.chdir("desk");
  writeFileSync(path, courseFile("carry/solution.asm"));
  expect((await ny6("learn", "carry", "--check")).status).toBe(0);
  await ny6("learn", "--hand-in", "a");
  const { students } = (await ny6("learn", "--mark", ".", "--json")).json;
  expect(students[0].marks[7].result).toBe("pass");
});

test("the check's own files stand in for the student's, in whichever folder the answer is", async () => {
  enterFolder({ "class/.keep": "" });
  const entry = "desk/lesson-banks.asm";
  const files = { [entry]: courseFile("banks/solution.asm"), "desk/scramble.inc": "nonsense" };
  const projects = [{ id: "lesson/banks", title: "", entry, files }];
  writeFileSync("class/a.zip", zipOfWork({ student: "a", progress, projects }));
  const { students } = (await ny6("learn", "--mark", "class", "--json")).json;
  expect(students[0].marks[11].result).toBe("pass");
});

test("work that the teacher could not open is refused at once", async () => {
  enterFolder({ "lesson-carry.asm": '#INCLUDE "__proto__/a.inc"\n', "__proto__/a.inc": "NOP\n" });
  expect(await ny6("learn", "--hand-in", "a")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not a path inside"),
  });
});

test("the copy that replays a failure has the modules above the folder, and stays under build/", async () => {
  enterFolder({
    "shared.ny6.ts": "export const two = 2;\n",
    "a/b/shared.ny6.ts": "// precious\n",
    "a/b/lesson-testing.ny6.ts": 'import { two } from "../../shared.ny6.ts";\nassert(two === 2);\n',
  });
  process.chdir("a/b");
  const { replay } = (await ny6("learn", "testing", "--check", "--json")).json.mismatch;
  expect(readFileSync("shared.ny6.ts", "utf8")).toBe("// precious\n");
  expect((await ny6("check", replay.split(" ")[2])).status).toBe(0);
});

test.each([
  [["--hand-in", "a"], 1, "no lesson's file"],
  [["--hand-in", "first", "last"], 2, "in quotes"],
  [["--mark", "."], 1, "no handed-in file"],
  [["--mark", "nowhere"], 1, "Cannot read nowhere"],
])("learn %j says what is wrong", async (args, status, message) => {
  enterFolder();
  expect(await ny6("learn", ...args)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
