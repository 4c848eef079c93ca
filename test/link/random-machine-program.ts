// Random machine programs that strain the linker. Each comes with what it must log, worked out on
// a model in which every object has storage of its own and the stack has no end.
import { BANK_WORDS, PROGRAM_START } from "../../chip/parts.ts";
import { BITS, SFR } from "../../chip/registers.ts";
import { Dice } from "../support/dice.ts";
import { FunctionBuilder, literal, nibble, ram, register, rpt } from "./machine-builder.ts";

const MOST_STEPS = 4000;

export function randomMachineProgram(
  seed,
  { globals: globalCount, functions, padding, interrupt, leftInBank },
) {
  const dice = new Dice(seed);
  const values = new Map();
  const expected = [];
  const globals = Array.from({ length: globalCount }, (_, at) => nibble(`g${at}`));
  const sequence = (actions) => () => actions.forEach((action) => action());

  function statement(b, scope, depth) {
    const variable = () => dice.pick(dice.below(2) ? scope.locals : globals);
    const [x, y, constant] = [variable(), variable(), dice.below(16)];
    const body = () => {
      const inner = { ...scope, locals: [...scope.locals] };
      return sequence(
        Array.from({ length: 1 + dice.below(3) }, () => statement(b, inner, depth + 1)),
      );
    };
    switch (dice.below(depth < 2 ? 12 : 8)) {
      case 0: {
        const local = nibble("local");
        scope.locals.push(local);
        b.emit("MVMA", ram(x)).emit("MVAM", ram(local));
        return () => values.set(local, values.get(x));
      }
      case 1:
        b.emit("MVMA", ram(x)).emit("SETC").emit("ADDM", ram(y)).emit("MVAM", ram(y));
        return () => values.set(y, (values.get(x) + values.get(y) + 1) & 15);
      case 2:
        b.emit("MVMA", ram(x));
        b.emit("MVAM", ram(y), { unless: { mnemonic: "SAGT", operand: constant } });
        return () => values.get(x) > constant || values.set(y, values.get(x));
      case 3:
        b.log(x).pad(dice.below(4) === 0 ? dice.below(padding) : 0);
        return () => expected.push(String(values.get(x)));
      case 4: {
        const through = { name: "pair", size: 2, starts: [0x10, 0x20, 0x30] };
        b.emit("MVMA", ram(x)).emit("MVAM", ram(through, 0));
        b.emit("MVLA", literal(constant)).emit("MVAM", ram(through, 1));
        b.emit("MVMA", ram(y)).emit("ANDL", literal(1)).emit("MVAM", rpt(0));
        b.emit("MVLA", { kind: "ramAddress", nibble: { object: through, offset: 0 }, part: 1 });
        b.emit("MVAM", rpt(1)).emit("MVTA", register(SFR.XMD0), { through }).emit("MVAM", ram(y));
        return () => values.set(y, values.get(y) & 1 ? constant : values.get(x));
      }
      case 5:
      case 6:
      case 7:
        return call(
          b,
          scope,
          dice.below(2) ? scope.callees.at(-1) : dice.pick(scope.callees),
          x,
          y,
        );
      case 8:
      case 9: {
        const times = 2 + dice.below(3);
        const before = scope.cost.steps;
        let run;
        const outer = scope.repeats;
        scope.repeats *= times;
        b.repeat(times, () => (run = body()), { proved: dice.below(2) === 0 });
        scope.repeats = outer;
        scope.cost.steps = Math.max(scope.cost.steps, before + times);
        return sequence(Array.from({ length: times }, () => run));
      }
      default: {
        const arms = [b.newBlock("arm"), b.newBlock("arm")];
        const after = b.newBlock("after");
        b.emit("MVMA", ram(x)).emit("ANDL", literal(1));
        if (dice.below(2)) {
          const skip = { mnemonic: "SAEL", operand: 0 };
          b.exit({ kind: "branch", skip, ifSkips: arms[0], otherwise: arms[1] });
        } else {
          const table = b.newBlock("table");
          b.emit("RLA").emit("MVAM", rpt(0));
          for (let part = 1; part < 6; part++)
            b.emit("MVLA", { kind: "romAddress", target: table, offset: 0, part }).emit(
              "MVAM",
              rpt(part),
            );
          b.exit({ kind: "jumpTable", table, targets: arms, alignment: 16 });
        }
        const runs = arms.map((arm) => {
          b.start(arm);
          const run = body();
          b.exit({ kind: "jump", target: after });
          return run;
        });
        b.start(after);
        return () => runs[values.get(x) & 1]();
      }
    }
  }

  /** One argument and one result travel in RAM, and one of each in A. */
  function call(b, scope, callee, x, y) {
    const steps = (callee?.steps ?? Infinity) * scope.repeats;
    if (scope.cost.steps + steps > MOST_STEPS) return () => {};
    scope.cost.steps += steps;
    b.emit("MVMA", ram(x)).emit("MVAM", ram(callee.parameter)).emit("MVMA", ram(y));
    const run = () => {
      values.set(callee.parameter, values.get(x));
      return callee.run(values.get(y));
    };
    const form = dice.below(4);
    if (form === 0) {
      b.emit("ANDL", literal(15)).call(callee.fn, { unless: { mnemonic: "SZNZ" } });
      return () => values.get(y) === 0 || run();
    }
    b.call(callee.fn).emit("XORM", ram(callee.result)).emit("MVAM", ram(y));
    return () => values.set(y, run() ^ values.get(callee.result));
  }

  function makeFunction(name, callees) {
    const b = new FunctionBuilder(name);
    const [parameter, inA, result] = [nibble("parameter"), nibble("in_a"), nibble("result")];
    const scope = { locals: [parameter, inA], callees, repeats: 1, cost: { steps: 10 } };
    b.emit("MVAM", ram(inA));
    const actions = [call(b, scope, callees.at(-1), dice.pick(globals), inA)];
    for (let left = dice.below(6); left > 0; left--) actions.push(statement(b, scope, 0));
    const last = dice.pick(scope.locals);
    b.emit("MVMA", ram(last)).emit("MVAM", ram(result)).emit("MVMA", ram(inA));
    const run = (a) => {
      values.set(inA, a);
      sequence(actions)();
      values.set(result, values.get(last));
      return values.get(inA);
    };
    return { fn: b.fn, parameter, result, run, steps: scope.cost.steps };
  }

  /** Passes straight on, so that its call can be a jump. */
  function makeForwarder(name, callee) {
    return { ...callee, fn: new FunctionBuilder(name).call(callee.fn).fn };
  }

  const callees = [];
  for (let at = 0; at < functions; at++)
    callees.push(
      at > 0 && dice.below(6) === 0
        ? makeForwarder(`f${at}`, callees.at(-1))
        : makeFunction(`f${at}`, [...callees]),
    );

  const main = new FunctionBuilder("main", "reset");
  if (leftInBank) {
    // A table that fills most of bank 0 puts the bank's end somewhere in the code.
    const words = Array(BANK_WORDS - PROGRAM_START - dice.below(leftInBank)).fill(0);
    const target = { name: "filler", words, alignment: 1, fixedAt: PROGRAM_START };
    main.emit("MVLA", { kind: "romAddress", target, offset: 0, part: 0 });
  }
  for (const global of globals) {
    values.set(global, dice.below(16));
    main.set(global, values.get(global));
  }
  if (interrupt)
    main.emit("MVLA", literal(BITS.INT0_256US)).emit("MVAT", register(SFR.INT0)).emit("SEI");
  const scope = () => ({ locals: [globals[0]], callees, repeats: 1, cost: { steps: 0 } });
  call(main, scope(), callees.at(-1), dice.pick(globals), dice.pick(globals))();
  for (let left = 8; left > 0; left--) statement(main, scope(), 0)();
  for (const global of globals) {
    main.log(global);
    expected.push(String(values.get(global)));
  }
  const program = { reset: main.halt(), interrupt: interrupt ? clobberer() : undefined };
  return { program: { ...program, dataPointers: dice.below(3) }, expected };
}

/** An interrupt routine that calls a function which overwrites RPT from a local of its own. */
function clobberer() {
  const junk = nibble("junk");
  const helper = new FunctionBuilder("clobber").set(junk, 9).emit("MVMA", ram(junk));
  for (let part = 0; part < 6; part++) helper.emit("MVAM", rpt(part));
  const routine = new FunctionBuilder("interrupt", "interrupt").call(helper.fn);
  return routine.emit("MVLA", literal(0)).emit("MVAT", register(SFR.INTF0)).fn;
}
