import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { PassThrough, Writable } from "node:stream";
import { afterEach, describe, expect, test, vi } from "vitest";
import { LiveSound } from "../../tools/sim/host/live-sound.ts";
import { TerminalSimulator } from "../../tools/sim/terminal-simulator.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { Screen } from "./terminal.ts";

const SOURCE = `const bell = button(port.A.pin(0));
const lamp = led(port.B.pin(0));
bell.onPress(() => {
  lamp.toggle();
  console.log("rang");
});
`;

const eventually = (check: () => void) => vi.waitFor(check, { timeout: 50_000, interval: 20 });

afterEach(() => vi.restoreAllMocks());

/** Runs `ny6 sim` with a terminal emulator as its standard input and output. */
async function openCommand(...args: string[]) {
  const screen = new Screen();
  const input = Object.assign(new PassThrough(), {
    isTTY: true,
    isRaw: false,
    setRawMode: (isRaw: boolean) => void (input.isRaw = isRaw),
  });
  const output = Object.assign(
    new Writable({ write: (chunk, _encoding, done) => screen.terminal.write(chunk, done) }),
    { isTTY: true, columns: 80, rows: 24 },
  );
  vi.stubEnv("TERM", "xterm");
  vi.spyOn(process, "stdin", "get").mockReturnValue(input as never);
  vi.spyOn(process, "stdout", "get").mockReturnValue(output as never);
  const result = ny6("sim", "--mute", ...args);
  const shows = (text: string) => eventually(() => expect(screen.text).toContain(text));
  await shows("q quit");
  expect(screen.terminal.buffer.active.type).toBe("alternate");

  async function ended() {
    const { buffer } = screen.terminal;
    const outcome = await result;
    await new Promise((resolve) => output.end(resolve));
    expect(input.isRaw).toBe(false);
    expect(buffer.active.type).toBe("normal");
    expect(screen.terminal.modes).toEqual(new Screen().terminal.modes);
    return outcome;
  }
  return { screen, input, output, shows, ended };
}

describe("the terminal is restored", () => {
  const ways: [string, number, (input: PassThrough) => unknown][] = [
    ["on q", 0, (input) => input.write("q")],
    ["on Ctrl-C", 130, (input) => input.write("\x03")],
    ["on a signal", 129, () => process.emit("SIGHUP")],
    ["when its input ends", 129, (input) => input.end()],
    [
      "on a crash",
      1,
      () =>
        vi.spyOn(TerminalSimulator.prototype, "advance").mockImplementation(() => JSON.parse("{")),
    ],
  ];
  test.each(ways)("%s, and the recording is kept", async (_way, status, leave) => {
    enterFolder({ "main.asm": "ORG 0\nstop: JMP stop\n" });
    const { input, ended } = await openCommand("main.asm", "--record", "play.scenario");
    expect(input.isRaw).toBe(true);
    leave(input);
    expect((await ended()).status).toBe(status);
    expect(readFileSync("play.scenario", "utf8")).toMatch(/^ny6 scenario 1\n/);
  });
});

test("what was played is replayed exactly by run, from a ROM too", async () => {
  enterFolder({ "main.ny6.ts": SOURCE });
  await ny6("build", "main.ny6.ts");
  const flags = ["--break", "5", "--record", "play.scenario", "--vcd", "played.vcd"];
  const { screen, input, shows, ended } = await openCommand("build/main.rom", ...flags);
  await shows("halted");
  input.write("1");
  await shows("Stopped at the breakpoint at main.ny6.ts:5.");
  input.write("b \x1b[Z");
  await eventually(() => expect(screen.text).toMatch(/\d s {2}rang/));
  const [, seconds] = /([\d.]+) s {2}rang/.exec(screen.text)!;
  input.write("q");
  expect((await ended()).stdout).toBe("Wrote play.scenario.\nWrote played.vcd.\n");

  const { json } = await ny6(
    "run",
    "main.ny6.ts",
    "--scenario",
    "play.scenario",
    "--vcd",
    "run.vcd",
    "--json",
  );
  expect(Math.floor(json.log[0].ms)).toBe(Math.round(Number(seconds) * 1000));
  expect(readFileSync("played.vcd", "utf8")).toBe(readFileSync("run.vcd", "utf8"));
});

test("saving a file rebuilds, also when a missing one appears, and a resize redraws", async () => {
  enterFolder({ "main.ny6.ts": SOURCE });
  const { screen, input, output, shows, ended } = await openCommand("main.ny6.ts");
  writeFileSync("draft", `import { N } from "./more.ny6";\n${SOURCE}console.log("got", N);`);
  renameSync("draft", "main.ny6.ts");
  await shows("Build failed");
  expect(screen.text).toContain("│ bell │");
  writeFileSync("more.ny6.ts", "export const N = 7;");
  await shows("got 7");

  screen.terminal.resize(170, 30);
  Object.assign(output, { columns: 170, rows: 30 }).emit("resize");
  await shows("Assembly");
  input.write("q");
  await ended();
});

test("it refuses, before it takes the screen, what it cannot do", async () => {
  enterFolder({ "main.ny6.ts": SOURCE, "wrong.ny6.ts": "lamp.on();", "notes.txt": "mine" });
  const refusal = async (...args: string[]) => {
    const { status, stderr } = await ny6("sim", ...args);
    return `${status} ${stderr}`;
  };
  expect(await refusal("main.ny6.ts", "--record", "x")).toMatch(
    /^2 .*needs a terminal[^]*ny6 run main/,
  );
  expect(existsSync("x")).toBe(false);
  expect(await refusal("wrong.ny6.ts")).toMatch(/^1 error\[unknown-name\]/);
  expect(await refusal("main.ny6.ts", "--break", "main.ny6.ts:99")).toMatch(
    /^2 .*no code at line 99/,
  );
  expect(await refusal("main.ny6.ts", "--break", "here")).toMatch(/^2 .*not a line/);
  expect(await refusal("main.ny6.ts", "--record", "notes.txt")).toMatch(/^1 .*will not overwrite/);
});

describe("live sound", () => {
  const missing = ["ny6-no-such-player"] as const;
  const failing = [process.execPath, "-e", "process.exit(1)"] as const;

  test("goes to the first player that works, without long silences", async () => {
    enterFolder();
    const script = "process.stdin.pipe(fs.createWriteStream('heard'))";
    const sound = new LiveSound([missing, failing, [process.execPath, "-e", script]]);
    await eventually(() => expect(sound.isAvailable && existsSync("heard")).toBe(true));
    for (const samples of [new Int16Array(100_000), Int16Array.of(0x0201, -1)])
      sound.write(samples);
    await eventually(() =>
      expect([...readFileSync("heard").subarray(-4)]).toEqual([1, 2, 255, 255]),
    );
    expect(readFileSync("heard").length).toBeLessThan(10_000);
    sound.close();
  });

  test("is silent when none does", async () => {
    const sound = new LiveSound([missing, failing]);
    await eventually(() => expect(sound.isAvailable).toBe(false));
  });
});
