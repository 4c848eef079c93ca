import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { Session } from "../../runtime/session.ts";
import { compileText } from "../support/firmware.ts";

const SECOND = 2_000_000;
const SOURCE = `enum Mode { Learn, Play = 4, Rest }
const STEP = 1 + 2;
const NOTES: u8[] = [60, 62, 64];
const lamp = led(port.B.pin(0));
let mode = Mode.Learn;
let total: u8 = 0;
const grid = [array<i4>(2), array<i4>(2)];
const players = [{ lives: 3 as u4 }, { lives: 5 as u4 }];
let current = players[port.A.read() & 1];
function add(total: u4): u8 {
  return total + NOTES[total & 1];
}
async function blink(times: u4) {
  lamp.on();
  for (let more = times + 1; more < 12; more++) {
    await delay(1000);
    port.D.write(more);
  }
}
onTimer(10, () => {
  total += STEP;
  mode = Mode.Play;
  current = players[total & 1];
  current.lives--;
  grid[total & 1][1] -= 2;
  port.C.write(add(total >> 1) + grid[total & 1][0] + mode + current.lives);
  if (total === 3) blink(total + 4);
});
`;
const lineOf = (text: string) => SOURCE.split("\n").findIndex((line) => line.includes(text)) + 1;

let toy;
beforeAll(async () => void (toy = await compileText(SOURCE)));

function sessionWith(text: string, rule = {}) {
  const session = new Session(toy);
  session.breakpoints.add({ file: "main.ny6.ts", line: lineOf(text), rule });
  return session;
}

/** `total` at each of the next stops. */
const totals = (session, count: number) =>
  Array.from(
    { length: count },
    () => session.run(SECOND / 4).reason === "breakpoint" && +session.view.evaluate("total"),
  );
const logOf = (session) => session.timeline.events("log").map(({ text }) => text);

describe("an expression", () => {
  test.each([
    ["total * 100 - STEP", "897"],
    ["mode", "Play"],
    ["mode === Mode.Play && Mode.Rest", "5"],
    ["NOTES[total % 2] + NOTES.length", "65"],
    ["grid", "[[0, -2], [0, -4]]"],
    ["grid[1][total - 8] as u4", "12"],
    ["players", "[{ lives: 2 }, { lives: 3 }]"],
    ["current.lives", "3"],
    ["current === players[1]", "true"],
    ["lamp === 'on' ? $B0 : 7", "1"],
    ["Math.max(-total, Math.abs(-7 / 2))", "3"],
    ["blink.more", "8"],
  ])("%s is %s", (expression, value) => {
    const session = sessionWith("port.C.write", { hits: "3" });
    session.run(SECOND);
    expect(session.view.evaluate(expression)).toBe(value);
  });

  test("means the outer variable once an inner one's block has ended", async () => {
    const lines = [
      "function f() {",
      "let v = port.A.read() - 4;",
      "{",
      "let v = port.A.read() + 6;",
      "port.B.write(v);",
      "}",
      "port.C.write(v);",
      "}",
      "f();",
    ];
    const session = new Session(await compileText(lines.join("\n")));
    for (const line of [5, 7]) session.breakpoints.add({ file: "main.ny6.ts", line });
    const valueAtNextStop = () => (session.run(SECOND), session.view.evaluate("v"));
    expect([valueAtNextStop(), valueAtNextStop()]).toEqual(["21", "11"]);
  });

  test("has the value that Node gives it over BigInt", () => {
    const { view } = new Session(toy);
    const operand = fc
      .tuple(fc.constantFrom("", "- ", "~"), fc.nat(300))
      .map(([sign, n]) => sign + n);
    const operator = fc.constantFrom(
      "+",
      "-",
      "*",
      "/",
      "%",
      "&",
      "|",
      "^",
      "&&",
      "||",
      "<< 3 |",
      ">> 1 ^",
    );
    const chain = fc
      .tuple(operand, fc.array(fc.tuple(operator, operand)))
      .map((all) => all.flat(2).join(" "));
    const comparison = fc
      .tuple(chain, fc.constantFrom("<", ">=", "===", "!=="), chain)
      .map(([a, test, b]) => `(${a}) ${test} (${b})`);
    const outcome = (work) => {
      try {
        return String(work());
      } catch (error) {
        return /by zero/.test(error.message) ? "by zero" : error;
      }
    };
    fc.assert(
      fc.property(fc.oneof(chain, comparison), (text) => {
        const inNode = new Function(`return ${text.replace(/\d+/g, "$&n")}`);
        expect(outcome(() => view.evaluate(text))).toBe(outcome(inNode));
      }),
      { numRuns: 500 },
    );
  });

  test("means the nearest of two variables with one name, in whichever call it is asked", () => {
    const session = sessionWith("return total", { condition: "total === 4" });
    session.run(SECOND);
    const { view } = session;
    const values = view.calls(view.runningTask).map((call) => view.inspect("total", call).value);
    expect(values).toEqual([4n, 9n]);
  });

  test.each([
    ["totl > 1", /nothing called 'totl'/],
    ["total = 1", /would change a variable/],
    ["total >", /not finished/],
    ["add(1)", /cannot call/],
    ["grid[2]", /no 'grid\[2\]'/],
    ["times", /no value at this point/],
    ["-6 >>> 1", /not negative/],
    ["-2 ** 2", /needs brackets/],
    ["Math.abs(1, 2)", /',' is not expected/],
    ["1.5", /not a whole number/],
    ["1 << 99999999999", /out of range/],
    ["(".repeat(5000), /over 1000 characters/],
    ["total + 1", /never been written/],
  ])("%s is refused", (expression, message) => {
    expect(() => new Session(toy).view.evaluate(expression)).toThrow(message);
  });
});

describe("a breakpoint's rule", () => {
  test.each([
    [{ condition: "total % 2 === 0" }, [6, 12, 18]],
    [{ hits: "2" }, [6, false, false]],
    [{ hits: ">= 3" }, [9, 12, 15]],
    [{ condition: "total > 6", hits: "% 2" }, [12, 18, 24]],
  ])("%j stops where total is %j", (rule, expected) => {
    expect(totals(sessionWith("mode = Mode.Play", rule), 3)).toEqual(expected);
  });

  test("changes nothing that the chip does, and a log point logs without stopping", () => {
    const [logged, plain] = [
      sessionWith("mode = Mode.Play", { log: "{total} and {1 / (total - 6)}" }),
      new Session(toy),
    ];
    for (const session of [logged, plain]) expect(session.run(SECOND * 0.035).reason).toBe("time");
    expect(logOf(logged)).toEqual(["3 and 0", "6 and The expression divides by zero.", "9 and 0"]);
    expect({ ...logged.report(), log: [] }).toEqual(plain.report());
  });

  test("is refused at once if it is wrong, and stops with the reason if it fails later", () => {
    expect(() => sessionWith("mode = Mode.Play", { condition: "nope" })).toThrow(/'nope'/);
    expect(() => sessionWith("mode = Mode.Play", { hits: "often" })).toThrow(/not a count/);
    const stop = sessionWith("mode = Mode.Play", { condition: "NOTES[total]" }).run(SECOND);
    expect(stop).toEqual({ reason: "breakpoint", problem: "There is no 'NOTES[3]'." });
  });

  test("gives back its hits and its log lines when the program goes back", () => {
    const session = sessionWith("mode = Mode.Play", { hits: "% 2" });
    session.breakpoints.add({
      file: "main.ny6.ts",
      line: lineOf("total += STEP"),
      rule: { log: "{total}" },
    });
    expect(totals(session, 3)).toEqual([6, 12, 18]);
    expect(session.runBack()).toBe(true);
    expect([session.view.evaluate("total"), logOf(session)]).toEqual(["12", ["0", "3", "6", "9"]]);
    session.stepBack("line");
    expect(totals(session, 2)).toEqual([12, 18]);
    expect(logOf(session)).toEqual(["0", "3", "6", "9", "12", "15"]);
    expect([1, 2, 3].map(() => session.runBack())).toEqual([true, true, false]);
    expect(session.cycle).toBe(0);
  });

  test("applies to a watch too, which may be on one element", () => {
    const session = new Session(toy);
    session.watches.add("grid[1][1]", { condition: "total > 3" });
    expect(session.run(SECOND)).toEqual({
      reason: "watch",
      name: "grid[1][1]",
      before: "-2",
      after: "-4",
    });
  });
});

test("a step in a task that waits ends where that task goes on", () => {
  const session = sessionWith("mode = Mode.Play", { hits: "2" });
  session.run(SECOND);
  const task = session.view.tasks().findIndex(({ waitsOn }) => waitsOn?.what === "delay(1000)");
  expect(session.view.calls(task)[0].location.line).toBe(lineOf("await delay"));
  expect(session.step("over", 2 * SECOND, task).reason).toBe("step");
  expect(session.view.location().line).toBe(lineOf("port.D.write"));
});
