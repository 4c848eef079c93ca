import { describe, expect, test } from "vitest";
import { SFR } from "../../chip/registers.ts";
import { runFirmware } from "../../runtime/run.ts";
import {
  count,
  FunctionBuilder,
  linkOrThrow,
  nibble,
  ram,
  register,
  tryLink,
} from "./machine-builder.ts";

const main = () => new FunctionBuilder("main", "reset");
const nibbles = (length, more = {}) => Array.from({ length }, (_, at) => nibble(`n${at}`, more));
const logged = (linked) =>
  runFirmware(linked, { cycles: 100_000 }).log.map(({ text }) => Number(text));

/** All of the objects are live at once. */
function holdAll(builder, objects) {
  objects.forEach((object, at) => builder.set(object, at & 15));
  for (const object of objects) builder.log(object);
  return builder;
}

describe("overlays", () => {
  test("the locals of functions that never run together share their nibbles", () => {
    const program = main();
    for (const name of ["f", "g", "h"])
      program.call(holdAll(new FunctionBuilder(name), nibbles(10)).fn);
    expect(linkOrThrow({ reset: program.halt() }).usage.ram.used).toBe(10);
  });

  test("what two callers keep across one helper may share, but not with the helper's own", () => {
    const helper = holdAll(new FunctionBuilder("helper"), nibbles(1)).fn;
    const program = main();
    for (const value of [7, 8]) {
      const kept = nibble("kept");
      program.call(new FunctionBuilder("caller").set(kept, value).call(helper).log(kept).fn);
    }
    const linked = linkOrThrow({ reset: program.halt() });
    expect(logged(linked)).toEqual([0, 7, 0, 8]);
    expect(linked.usage.ram.used).toBe(2);
  });

  test("a value that a function keeps from one call to the next is not overlaid between them", () => {
    const state = nibble("state");
    const next = new FunctionBuilder("next").emit("INCM", ram(state)).log(state).fn;
    const program = holdAll(main().set(state, 4).call(next), nibbles(1)).call(next);
    expect(logged(linkOrThrow({ reset: program.halt() }))).toEqual([5, 0, 6]);
  });

  test("the interrupt routine shares nothing with the main program", () => {
    const interrupt = holdAll(new FunctionBuilder("interrupt", "interrupt"), nibbles(3)).fn;
    const reset = holdAll(main(), nibbles(3)).halt();
    expect(linkOrThrow({ reset, interrupt }).usage.ram.used).toBe(6);
  });

  test.each([
    [true, 20],
    [false, 40],
  ])("an array written through XMD is dead only before its fill (filled: %s)", (isFilled, used) => {
    const program = main();
    for (const through of nibbles(2, { size: 20 })) {
      program.emit("NOP", undefined, { renews: isFilled ? [through] : [] });
      program
        .emit("MVAT", register(SFR.XMD0), { through })
        .emit("MVTA", register(SFR.XMD0), { through });
    }
    expect(linkOrThrow({ reset: program.halt() }).usage.ram.used).toBe(used);
  });

  test("a copy between two nibbles that can be one is dropped", () => {
    const [from, to] = nibbles(2);
    const program = main()
      .set(from, 9)
      .emit("MVMA", ram(from))
      .emit("MVAM", ram(to))
      .set(nibble("other"), 1)
      .log(to);
    const linked = linkOrThrow({ reset: program.halt() });
    expect([logged(linked), count(linked, "MVMA"), count(linked, "MVAM")]).toEqual([[9], 0, 2]);
  });
});

describe("pages", () => {
  test("a program that fits one page has no MPG", () => {
    expect(count(linkOrThrow({ reset: holdAll(main(), nibbles(56)).halt() }), "MPG")).toBe(0);
  });

  test("variables that are used together get one page, selected outside their loop", () => {
    const sets = [nibbles(40), nibbles(40), nibbles(40)];
    const all = sets.flat();
    const program = main();
    for (const object of all) program.set(object, 1);
    for (const set of sets)
      program.repeat(15, () => set.forEach((object) => program.emit("INCM", ram(object))));
    for (const object of all) program.log(object);
    const linked = linkOrThrow({ reset: program.halt() });
    expect(logged(linked)).toEqual(all.map(() => 0));
    const names = linked.statements
      .map((statement) => statement.mnemonic ?? statement.name)
      .join(" ");
    const loops = names.match(/main_loop.*?JMP/g);
    expect(loops.map((loop) => loop.includes("MPG"))).toEqual([false, false, false]);
  });

  test("all 336 nibbles can be used, aligned arrays among them", () => {
    const arrays = [
      ...nibbles(9, { size: 16, starts: [0x10, 0x20, 0x30] }),
      ...nibbles(3, { size: 50 }),
    ];
    const linked = linkOrThrow({ reset: holdAll(main(), [...nibbles(42), ...arrays]).halt() });
    expect(linked.usage.ram.used).toBe(336);
    expect(logged(linked)).toEqual(Array.from({ length: 54 }, (_, at) => at & 15));
  });

  test("a fixed nibble lies where it must, and one that is read unwritten is seeded", () => {
    const kept = nibble("kept", { fixedAt: 5 * 64 + 0x3f, uninitialised: true });
    const linked = linkOrThrow({ reset: main().log(kept).set(kept, 0xc).halt() });
    const report = runFirmware(linked);
    expect([report.faults, report.ram[5].at(-1).toLowerCase()]).toEqual([[], "c"]);
    expect(linked.rom.options.seedRam).toEqual([kept.fixedAt]);
  });
});

describe("too little RAM", () => {
  const messageFor = (objects) =>
    tryLink({ reset: holdAll(main(), objects).halt() }).diagnostics[0].message;

  test("the error says by how much", () => {
    expect(messageFor(nibbles(340))).toMatch(/needs 340 nibbles of RAM, 4 nibbles more than/);
  });

  test("or that only the pages are to blame", () => {
    expect(messageFor(nibbles(7, { size: 30 }))).toMatch(/210 of the 336 .* cannot be packed/);
  });
});
