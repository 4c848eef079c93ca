import { readFileSync } from "node:fs";

export const courseFile = (path: string) =>
  readFileSync(new URL(`../../course/${path}`, import.meta.url), "utf8");

const program = (body: string) =>
  courseFile("loops/starter.asm").replace(/(?<=PFIO\n).*(?=Done:)/s, body);

/** A teacher's course of one lesson, whose id is also one of ours. */
export const OWN_COURSE = {
  "mine/course.md": "# Robot club\n\n- lamp\n",
  "mine/lamp/lesson.md": `# Echo <b>it</b>

Read a port with \`MVTA PA\`. See [the club](https://example.org/) or [this](javascript:alert(1)).

## Your task

1. Copy port A to port E.

## Hints

1. Two instructions.
`,
  "mine/lamp/check.txt":
    "ny6 check 1\ntrial\n0ms drive A=1..7|8..14\n1ms end\ntask 1: same E at the end\n",
  "mine/lamp/starter.asm": program("MVAT PE\n"),
  "mine/lamp/solution.asm": program("MVTA PA\nMVAT PE\n"),
  "mine/lamp/wrong/1-three-bits.asm": program("MVTA PA\nANDL 7\nMVAT PE\n"),
};
