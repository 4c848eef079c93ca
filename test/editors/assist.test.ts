import { beforeAll, describe, expect, test } from "vitest";
import { describeProgram } from "../../tools/assist/describe-program.ts";
import { FileHelp } from "../../tools/assist/file-help.ts";
import { fixesFor } from "../../tools/assist/fixes.ts";
import { loadProgram } from "../../tools/host/load.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { wavOf } from "../sound/media.ts";
import { sine } from "../sound/signals.ts";

const OTHERS = {
  "clips/hello.wav": wavOf(sine(440, 0.25, 8000), 8000),
  "score.ts": "export const top = 1;",
};
const load = (name: string, text: string, goesOn = () => true) =>
  loadProgram(name, { files: memoryFiles({ ...OTHERS, [name]: text }), goesOn });

describe("a quick fix", () => {
  // In each text, «a→b» is what is written and what the fix must make of it.
  async function expectMended(name: string, marked: string, choice = 0) {
    const [wrong, mended] = ["$1", "$2"].map(
      (side) => `${marked.replace(/«(.*?)→(.*?)»/gs, side)}\n`,
    );
    const [found] = (await load(name, wrong, () => false)).diagnostics;
    const edits = fixesFor(found)[choice].edits.toReversed();
    expect(
      edits.reduce(
        (text, { span, text: part }) => text.slice(0, span.start) + part + text.slice(span.end),
        wrong,
      ),
    ).toBe(mended);
    expect((await load(name, mended, () => false)).diagnostics).toEqual([]);
  }

  test.each([
    "let count = 0; port.B.write(«cuont→count»++);",
    "led(port.B.pin(0)).«toggel→toggle»();",
    'play(0, voice("clips/«helo→hello».wav"));',
    'import { top } from "«./scor→./score».ts"; port.B.write(top);',
    'import { top } from "«→./»score"; port.B.write(top);',
    "«functoin→function» f() {} f();",
    "«var→let» n = 1; port.B.write(n++);",
    "let n: «uint8_t→u8» = 1; port.B.write(n);",
    "«print→console.log»(1);",
    "let n: «u4→u8» = 16; port.B.write(n);",
    "port.B.write(port.A.read()«→)»;",
    "port.B.write(1)«；→;»",
    "if (port.A.read() > 1 «and→&&» port.C.read() > 1) port.B.write(1);",
    "«const→let» n = 1; n = 2; port.B.write(n);",
    "onTimer(10, «→async »() => { await delay(1); });",
    "export «→async »function f(): «void→Promise<void>» { await delay(1); } await f();",
    "class A { static «→async »f() { await delay(1); } } await A.f();",
    "class A { n = 1; f() { port.B.write(«→this.»n); } } new A().f();",
    "«→await »delay(5); port.B.write(1);",
    "const «→_»spare = 1;",
  ])("mends %s", (marked) => expectMended("main.ny6.ts", marked));

  test("offers a cast as the second choice", () =>
    expectMended("main.ny6.ts", "let n: u4 = «8 + 8→(8 + 8) as u4»; port.B.write(n);", 1));

  test.each([
    "«MVLAA→MVLA» 1",
    "start: JMP «strat→start»",
    "spinning«→:» JMP 0",
    "MVLA «→0»FH",
    "NOP «//→;» nothing",
    '«→#INCLUDE "NY6.h"\n»MVAT PB',
    "NOP\nDW 1«，→,»2",
  ])("mends the assembly %j", (marked) => expectMended("main.asm", marked));

  test.each(["port.B.write(nothingLikeIt);", "led(port.A.pin(7));", "port.B.write(len([1]));"])(
    "is not guessed for %s",
    async (text) => {
      expect(fixesFor((await load("main.ny6.ts", text)).diagnostics[0])).toEqual([]);
    },
  );
});

describe("help on source", () => {
  const SOURCE = `const LAMP = 2;
const bell = button(port.A.pin(0));
const lamps = [LAMP, 3].map((n) => led(port.B.pin(n)));
const hello = voice("clips/hello.wav");
const NOTES: u8[] = [60, 62, 64, 65];
const player = { lives: 3 as u4, score: 0 as u12 };
class Counter {
  count: u8 = 0;
  step() { this.count++; }
}
const counters = [new Counter(), new Counter()];
let level = 0;
const song = tune("C4 E4", { instrument: instrument("organ") });
bell.onPress(async () => {
  for (let round = 0; round < port.C.read(); round++) await play(0, hello);
  level = port.C.read() & 3;
  player.score += NOTES[level] + player.lives--;
  for (const counter of counters) counter.step();
  console.log(player.score, counters[0].count, counters[1].count, port.B.pin(LAMP).read());
  lamps[level & 1].toggle();
  port.D.write(5);
  playMelody(song);
});
`;
  let help: FileHelp, build;
  beforeAll(async () => {
    const { program } = await load("main.ny6.ts", SOURCE);
    build = program.build;
    help = new FileHelp(SOURCE, [{ file: describeProgram(program).files.get("main.ny6.ts") }]);
  });

  function at(place: string): [line: number, column: number] {
    const lines = SOURCE.slice(
      0,
      SOURCE.indexOf(place.replace("|", "")) + place.indexOf("|"),
    ).split("\n");
    return [lines.length, lines.at(-1)!.length];
  }

  test.each([
    ["NOTES[le|vel]", /level: 0 to 3, (1 nibble|2 bits), pages? \d/],
    ["let ro|und", /round: 0 to 1[56], [12] nibble/],
    ["player.sc|ore +=", /score: 0 to 4095, 3 nibbles, pages? \d/],
    ["const pl|ayer", /4 nibbles[^]*player.lives/],
    ["this.co|unt", /counters\[0\].count`: 0 to 255, 2 nibbles[^]*counters\[1\]/],
    ["NO|TES[level]", /words? of ROM/],
    ["0, he|llo", /clips\/hello.wav[^]*0\.25 s/],
    ['instrument("or|gan', /words of ROM/],
    ["be|ll.onPress", /the button on A0/],
    ["  la|mps[level", /lamps\[1\]` is the led on B3/],
    ["pin(LAMP|)", /B2 is wired to the led `lamps\[0\]`/],
    ["port.|D", /No part is wired to D0/],
  ])("at %s", (place, expected) => {
    const [{ heading, paragraphs }] = help.hover(...at(place))!.cards;
    expect([heading, ...paragraphs].join("\n")).toMatch(expected);
  });

  test("a line's cost is that of its words in the ROM, and so is a sound's", () => {
    const [line] = at("port.D.|write");
    const isOn = (range) =>
      [range, ...(range.inlinedAt ?? [])].some((each) => each.file === 0 && each.line === line);
    const words = build.debugInfo.lines.filter(isOn).reduce((sum, range) => sum + range.words, 0);
    expect(help.hint(line, true)).toBe(`${words} words, ${words} cycles`);
    expect(help.hover(...at("write(|5"))!.cards[0].listing).toContainEqual(
      expect.stringMatching(/^MVAT PD/),
    );
    const sound = build.debugInfo.regions.find(({ name }) => name === "clips/hello.wav");
    expect(help.hint(4, false)).toBe(`0.25 s, ${sound.words.toLocaleString("en")} words of ROM`);
  });
});
