import { expect, test } from "vitest";
import { defaultMaskOptions } from "../../chip/mask-options.ts";
import { BITS, SFR } from "../../chip/registers.ts";
import { runFirmware } from "../../runtime/run.ts";
import {
  count,
  FunctionBuilder,
  linkOrThrow,
  literal,
  nibble,
  ram,
  register,
} from "./machine-builder.ts";

const main = () => new FunctionBuilder("main", "reset");

/** Runs it to its end, and gives the clears other than that of the last loop, round HALT. */
function clearsIn(program, more = {}) {
  const done = nibble("done");
  const linked = linkOrThrow({ reset: program.set(done, 1).log(done).halt(), ...more });
  const { resets, log } = runFirmware(linked, { cycles: 20_000_000 });
  expect([resets, log.length]).toEqual([[], 1]);
  return count(linked, "CWDT1") - 1;
}

function nested(builder, depth, options) {
  return depth === 0
    ? builder
    : builder.repeat(15, () => nested(builder, depth - 1, options), options);
}

test("loops that are proved short get no clear", () => {
  expect(clearsIn(nested(main(), 2, { proved: true }))).toBe(0);
});

test("one clear in the innermost loop serves those round it", () => {
  expect(clearsIn(nested(main(), 4, { proved: false }))).toBe(1);
});

test("in nested loops that are proved but long, one clear is enough", () => {
  expect(clearsIn(nested(main(), 5, { proved: true }))).toBe(1);
});

test("a tree of calls that takes long without any loop is served", () => {
  let fn = new FunctionBuilder("leaf").pad(100).fn;
  for (let level = 0; level < 14; level++)
    fn = new FunctionBuilder(`f${level}`).call(fn).call(fn).fn;
  expect(clearsIn(main().call(fn))).toBeLessThanOrEqual(6);
});

test.each([undefined, 2])(
  "a loop with two ways in is served, whatever its bound (%s)",
  (maxRounds) => {
    const program = main();
    const [first, second, after] = ["first", "second", "after"].map((hint) =>
      program.newBlock(hint, { maxRounds }),
    );
    const rounds = nibble("rounds");
    program.set(rounds, 0);
    program.exit({
      kind: "branch",
      skip: { mnemonic: "SAEL", operand: 0 },
      ifSkips: second,
      otherwise: first,
    });
    program.start(first);
    program.pad(5000).goOn(second);
    program.emit("INCM", ram(rounds));
    program.exit({ kind: "branch", skip: { mnemonic: "SCNZ" }, ifSkips: after, otherwise: first });
    program.start(after);
    expect(clearsIn(program)).toBe(1);
  },
);

test.each([150, 480])("an interrupt routine of %i cycles in every 512 is allowed for", (cycles) => {
  const routine = new FunctionBuilder("interrupt", "interrupt")
    .emit("MVLA", literal(0))
    .emit("MVAT", register(SFR.INTF0));
  const program = main()
    .emit("MVLA", literal(BITS.INT0_256US))
    .emit("MVAT", register(SFR.INT0))
    .emit("SEI");
  program.repeat(15, () => program.pad(2800), { proved: true });
  expect(clearsIn(program, { interrupt: routine.pad(cycles).fn })).toBeGreaterThan(0);
});

test("with the mask option off there is no clear", () => {
  const options = { ...defaultMaskOptions(), watchdog: false };
  expect(count(linkOrThrow({ reset: nested(main(), 2, {}).halt() }, { options }), "CWDT0")).toBe(0);
});
