import { describe, expect, test } from "vitest";
import { BANK_WORDS, findPart } from "../../chip/parts.ts";
import { BITS, SFR } from "../../chip/registers.ts";
import { printAssembly } from "../../compiler/assembler/print.ts";
import { runFirmware } from "../../runtime/run.ts";
import { assembleText } from "../support/assemble.ts";
import {
  count,
  FunctionBuilder,
  linkOrThrow,
  literal,
  nibble,
  ram,
  register,
  rpt,
  tryLink,
} from "./machine-builder.ts";
import { randomMachineProgram } from "./random-machine-program.ts";

const main = () => new FunctionBuilder("main", "reset");
const addressOf = (target) => ({ kind: "romAddress", target, offset: 0, part: 0 });
const sound = (name, length, storage = "rom") => ({
  name,
  kind: "sound",
  words: new Uint16Array(length).fill(1),
  alignment: 16,
  storage,
});

function chain(depth, { endsInCall }) {
  let fn = new FunctionBuilder("leaf").pad(40).fn;
  for (let level = 1; level < depth; level++)
    fn = new FunctionBuilder(`f${level}`).call(fn).pad(endsInCall ? 0 : 1).fn;
  return main().call(fn).halt();
}

describe("the stack", () => {
  test("eight calls deep take eight slots, and stay calls", () => {
    const { stack } = linkOrThrow({ reset: chain(8, { endsInCall: false }) }).map;
    expect([stack.used, stack.chain.length, stack.slotless]).toEqual([8, 9, []]);
  });

  test("data pointers and the interrupt leave fewer, and just enough calls give way", () => {
    const interrupt = new FunctionBuilder("interrupt", "interrupt").fn;
    const linked = linkOrThrow({
      reset: chain(8, { endsInCall: false }),
      interrupt,
      dataPointers: 2,
    });
    expect([
      linked.usage.stack.used,
      linked.map.stack.slotless.length,
      count(linked, "CALL"),
    ]).toEqual([8, 3, 5]);
  });

  test.each([
    [true, 1],
    [false, 6],
  ])("a last call is a jump only in a release build (release: %s)", (release, used) => {
    expect(
      linkOrThrow({ reset: chain(6, { endsInCall: true }) }, { release }).usage.stack.used,
    ).toBe(used);
  });
});

test("the interrupt routine saves just the registers that both sides use", () => {
  const interrupt = new FunctionBuilder("interrupt", "interrupt").emit("MVLA", literal(1));
  interrupt.emit("MVAM", rpt(0)).emit("MVAM", rpt(2)).emit("CHNO");
  const program = main().emit("MVLA", literal(BITS.INT0_256US)).emit("MVAT", register(SFR.INT0));
  const { statements } = linkOrThrow({
    reset: program.emit("LDEN").halt(),
    interrupt: interrupt.fn,
  });
  const names = statements.filter(({ kind }) => kind === "equ").map(({ name }) => name);
  expect(names.sort()).toEqual(["saved_CHNM", "saved_RPT0"]);
});

test("the main program finds CHNM as it left it before an interrupt", () => {
  const interrupt = new FunctionBuilder("interrupt", "interrupt").emit("MVLA", literal(0));
  interrupt.emit("MVAT", register(SFR.INTF0)).emit("CHNO");
  const program = main().emit("MVLA", literal(BITS.INT0_256US)).emit("MVAT", register(SFR.INT0));
  const channel = nibble("channel");
  program.emit("MVLA", literal(3)).emit("CHNO").emit("SEI").pad(600);
  program.emit("RBCH").emit("MVAM", ram(channel)).log(channel);
  const { log } = runFirmware(linkOrThrow({ reset: program.halt(), interrupt: interrupt.fn }));
  expect(log.map(({ text }) => text)).toEqual(["3"]);
});

describe("banks", () => {
  test("a function larger than a bank runs, and never falls across a bank's end", () => {
    const done = nibble("done");
    const program = main();
    program
      .repeat(2, () => program.pad(70_000))
      .set(done, 3)
      .log(done);
    const linked = linkOrThrow({ reset: program.halt() });
    const { log, faults, resets } = runFirmware(linked);
    expect([log.map(({ text }) => text), faults, resets]).toEqual([["3"], [], []]);
    expect(count(linked, "BANK")).toBe(3);
    const lastInBank = linked.instructions.findLast(
      ({ statement }) => linked.addresses[statement] < BANK_WORDS,
    );
    expect(lastInBank.source.mnemonic).toBe("JMP");
  });

  test("a call that is skipped does not select the bank that its callee would have left", () => {
    const done = nibble("done");
    const far = new FunctionBuilder("far").set(done, 3).log(done).fn;
    const long = new FunctionBuilder("long").pad(66_000).call(far).pad(1).fn;
    const program = main()
      .emit("CLRC")
      .call(long, { unless: { mnemonic: "SCEZ" } })
      .call(far);
    const { log, faults, cycle } = runFirmware(linkOrThrow({ reset: program.halt() }));
    expect([log.map(({ text }) => text), faults, cycle < 1000]).toEqual([["3"], [], true]);
  });

  test("code beyond the part's limit is refused, with a part that has room", () => {
    const reset = main().pad(40_000).halt();
    const [error] = tryLink({ reset }, { part: findPart("NY6B011A") }).diagnostics;
    expect([error.code, error.help]).toEqual(["out-of-rom", expect.stringContaining("NY6B018A")]);
  });
});

describe("data", () => {
  test("only what is referred to is linked, through tables too, and sounds come last", () => {
    const [direct, listed] = [sound("direct.wav", 21), sound("listed.wav", 5)];
    const table = {
      name: "songs",
      alignment: 1,
      words: [7, { target: listed, offset: 0, shift: 4, bits: 8 }],
    };
    const linked = linkOrThrow({
      reset: main().emit("MVLA", addressOf(direct)).emit("MVLA", addressOf(table)).halt(),
    });
    const [songs, first, second] = linked.map.rom.slice(-3);
    expect([songs.name, first.address % 16, second.address - first.address]).toEqual([
      "songs",
      0,
      32,
    ]);
    expect([...linked.rom.words.subarray(songs.address, songs.address + 2)]).toEqual([
      7,
      second.address >> 4,
    ]);
    expect(linked.usage.rom).toMatchObject({ tables: 2, sound: 26 });
  });

  test("a small table fills the gap before an aligned one", () => {
    const tables = [256, 1].map((alignment) => ({
      name: `by${alignment}`,
      alignment,
      words: [1, 2, 3],
    }));
    const reset = main()
      .emit("MVLA", addressOf(tables[0]))
      .emit("MVLA", addressOf(tables[1]))
      .halt();
    expect(
      linkOrThrow({ reset })
        .map.rom.slice(-2)
        .map(({ name }) => name),
    ).toEqual(["by1", "by256"]);
  });

  test("sounds for the flash go into its image, not the ROM", () => {
    const program = main();
    for (const name of ["a.wav", "b.wav"]) program.emit("MVLA", addressOf(sound(name, 3, "flash")));
    const { flash, usage, rom } = linkOrThrow(
      { reset: program.halt() },
      { flashName: "toy.flash" },
    );
    expect([...flash]).toEqual([1, 1, 1, ...Array(13).fill(0xff), 1, 1, 1]);
    expect([usage.rom.sound, rom.flash.name]).toEqual([0, "toy.flash"]);
  });

  test("sound that does not fit is reported with the excess and the advice", () => {
    const reset = main()
      .emit("MVLA", addressOf(sound("long.wav", 32_768)))
      .halt();
    const adviseOnSounds = ([{ name }], excess) => `Cut ${excess} from ${name}.`;
    const [{ message, help }] = tryLink(
      { reset },
      { part: findPart("NY6B011A"), adviseOnSounds },
    ).diagnostics;
    expect(message).toMatch(/1,040 words more than the NY6B011A has.*long\.wav \(32,768 words\)/);
    expect(help).toContain("Cut 1040 from long.wav.");
  });
});

test("the printed assembly gives the same ROM", () => {
  const shape = { globals: 80, functions: 14, padding: 4, interrupt: true, leftInBank: 300 };
  const linked = linkOrThrow(randomMachineProgram(1, shape).program);
  const { rom } = assembleText(printAssembly(linked.statements));
  expect(Buffer.from(rom.words.buffer).equals(Buffer.from(linked.rom.words.buffer))).toBe(true);
});
