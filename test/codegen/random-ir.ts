// Random IR, with the odd widths, aliased operands and idioms that source programs seldom reach.

import { SFR } from "../../chip/registers.ts";
import type { BinaryOperator, Block, Comparison, Exit, IntType } from "../../compiler/ir/ir.ts";
import type { IrFunction, IrProgram, Operand, Operation } from "../../compiler/ir/ir.ts";
import type { RamArray, Table, Variable } from "../../compiler/ir/ir.ts";
import { rangeOfBinary, rangeOfOperand, typeFor, wrap } from "../../compiler/ir/ranges.ts";
import { constant } from "../../compiler/ir/visit.ts";
import { SourceFile } from "../../lang/source.ts";
import { Dice } from "../support/dice.ts";

export const SOURCE = new SourceFile("random.ny6.ts", "\n");
const origin = { span: { file: SOURCE, start: 0, end: 0 } };
const TESTS: Comparison[] = ["eq", "ne", "lt", "le", "gt", "ge"];
const CHEAP: BinaryOperator[] = ["add", "add", "sub", "sub", "and", "or", "xor"];
const DEAR: BinaryOperator[] = ["mul", "div", "floorDiv", "mod"];

const unsigned = (bits: number): IntType => ({ bits, signed: false });
const variable = (type: IntType): Variable => ({ kind: "variable", name: "v", type });

class Writer {
  readonly fn: IrFunction;
  block!: Block;

  constructor(kind: IrFunction["kind"], parameters: Variable[] = [], result?: IntType) {
    this.fn = { name: "f", kind, parameters, result, blocks: [], span: origin.span };
    this.start(this.newBlock());
  }
  newBlock(): Block {
    return { hint: "b", instructions: [], terminator: { op: "unreachable", origin } };
  }
  start(block: Block) {
    this.fn.blocks.push((this.block = block));
  }
  emit(operation: Operation) {
    this.block.instructions.push({ ...operation, origin });
  }
  end(exit: Exit, next?: Block) {
    this.block.terminator = { ...exit, origin };
    if (next) this.start(next);
  }
  /** In a new variable that just holds the result. */
  exact(op: BinaryOperator, a: Operand, b: Operand): Variable {
    const range = rangeOfBinary(op, rangeOfOperand(a), rangeOfOperand(b));
    const dest = { ...variable(typeFor(range)), range };
    this.block.instructions.push({ op, dest, a, b, origin, fits: true });
    return dest;
  }
}

export function randomIr(seed: number): IrProgram {
  const dice = new Dice(seed);
  const type = (): IntType => {
    const bits = dice.pick([
      1,
      1,
      4,
      4,
      4,
      8,
      8,
      8,
      12,
      16,
      dice.between(2, 19),
      dice.pick([20, 32]),
    ]);
    return { bits, signed: bits > 1 && dice.chance(30) };
  };
  const number = ({ bits, signed } = type()) => {
    const some = dice.oneOf(
      [4, () => dice.below(2 ** 31) * 2 + dice.below(2)],
      [3, () => dice.between(-2, 17)],
      [2, () => 2 ** dice.below(bits) - dice.below(2)],
    );
    return constant(wrap(BigInt(some), { bits, signed }));
  };
  const globals = dice.times(2, 5, () => variable(type()));
  for (const global of globals) global.shared = dice.chance(10);
  const arrays = dice.times(0, 3, (at): RamArray => {
    const length = at === 0 && dice.chance(20) ? dice.between(40, 70) : dice.between(1, 18);
    const element = dice.chance(20) ? unsigned(1) : { ...type(), bits: dice.pick([3, 4, 8]) };
    return { kind: "array", name: "a", type: element, length };
  });
  const tables = dice.times(0, 2, (): Table => {
    const own = type();
    return { kind: "table", name: "t", type: own, values: dice.times(1, 40, () => number(own)) };
  });

  // It gives 0, which the generator cannot know, since it looks into no callee.
  const hidden = new Writer("plain", [], unsigned(32));
  hidden.end({ op: "return", value: variable(unsigned(32)) });
  const zero = (hidden.block.terminator as { value: Variable }).value;
  hidden.emit({ op: "copy", dest: zero, a: constant(0) });
  const [nibble, clock] = [variable(unsigned(4)), variable(unsigned(4))];
  const show = new Writer("plain", [nibble]);
  show.emit({ op: "writeRegister", register: SFR.PE, value: nibble });
  show.emit({ op: "xor", dest: clock, a: clock, b: constant(1) });
  show.emit({ op: "writeRegister", register: SFR.PF, value: clock });
  show.end({ op: "return" });
  const helpers: IrFunction[] = [];

  function body(out: Writer, fresh: Variable[], known: Variable[], length: number): Variable[] {
    const variables = [...fresh, ...known];
    const any = () => dice.pick(variables);
    const operand = (): Operand =>
      dice.oneOf<Operand>(
        [3, number],
        [6, any],
        [1, () => out.exact(dice.pick(["add", "sub"]), any(), dice.pick([any(), constant(1)]))],
      );
    const indexOf = (count: number): Operand => {
      if (dice.chance(20)) return constant(dice.below(count));
      return out.exact(
        "mod",
        out.exact("and", any(), constant(dice.pick([15, 127]))),
        constant(count),
      );
    };
    const bit = (): Variable => {
      const from = any();
      if (dice.chance(50)) return out.exact("and", from, constant(1));
      const dest = variable(unsigned(1));
      if (dice.chance(50)) out.emit({ op: "shr", dest, a: from, b: constant(from.type.bits - 1) });
      else out.emit({ op: "compare", test: dice.pick(TESTS), dest, a: from, b: operand() });
      return dest;
    };
    const loop = (
      repeated: () => void,
      test: (again: Block, after: Block) => void,
      testsFirst: boolean,
    ) => {
      const [again, bottom, after] = [out.newBlock(), out.newBlock(), out.newBlock()];
      out.end({ op: "jump", target: testsFirst ? bottom : again }, again);
      repeated();
      out.end({ op: "jump", target: bottom }, bottom);
      test(again, after);
      out.start(after);
    };
    const arms = (blocks: Block[], depth: number) => {
      const after = out.newBlock();
      for (const block of blocks) {
        out.start(block);
        statements(dice.between(0, 2), depth + 1);
        out.end({ op: "jump", target: after });
      }
      out.start(after);
    };
    const straight: [number, (dest: Variable) => void][] = [
      [3, (dest) => out.emit({ op: "copy", dest, a: operand() })],
      [6, (dest) => out.emit({ op: dice.pick(CHEAP), dest, a: operand(), b: any() })],
      [
        6,
        (dest) =>
          out.emit({
            op: dice.pick(CHEAP),
            dest,
            a: dest,
            b: dice.chance(30) ? constant(1) : operand(),
          }),
      ],
      [
        2,
        (dest) =>
          out.emit({ op: "compare", test: dice.pick(TESTS), dest, a: operand(), b: operand() }),
      ],
      [
        2,
        (dest) => {
          const [a, b] = [any(), dice.chance(40) ? constant(dice.between(-3, 15)) : operand()];
          out.emit({ op: dice.pick(DEAR), dest, a, b });
          if (dice.chance(50)) out.emit({ op: dice.pick(DEAR), dest: any(), a, b });
        },
      ],
      [
        4,
        (dest) => {
          const b = dice.chance(80)
            ? constant(dice.pick([1, 1, 2, 3, dice.below(20)]))
            : out.exact("and", any(), constant(dice.pick([3, 15, 63])));
          out.emit({ op: dice.pick(["shl", "shr"]), dest, a: dice.chance(50) ? dest : any(), b });
        },
      ],
      [
        2,
        (dest) => {
          const [first, carry] = [dice.chance(50) ? dest : variable(type()), bit()];
          if (dice.chance(50))
            out.emit({ op: "shl", dest: first, a: dice.pick([dest, any()]), b: constant(1) });
          else out.emit({ op: "add", dest: first, a: any(), b: any() });
          out.emit({ op: dice.pick(["or", "add"]), dest, a: first, b: carry });
        },
      ],
      [
        1,
        (dest) => {
          const top = out.exact("shl", bit(), constant(dest.type.bits - 1));
          out.emit({ op: "or", dest, a: out.exact("shr", dest, constant(1)), b: top });
        },
      ],
      [
        4,
        (dest) => {
          const array = dice.pick([...arrays, ...tables]);
          if (!array) return;
          const index = indexOf(array.kind === "table" ? array.values.length : array.length);
          if (array.kind === "array" && dice.chance(50))
            out.emit({ op: "store", array, index, value: operand() });
          else out.emit({ op: "load", dest, array, index });
        },
      ],
      [
        2,
        (dest) => {
          const callee = dice.pick(helpers);
          if (callee) out.emit({ op: "call", dest, callee, args: callee.parameters.map(operand) });
        },
      ],
      [1, (dest) => out.emit({ op: "call", callee: show.fn, args: [dest] })],
    ];
    const nested: [number, (depth: number) => void][] = [
      [
        6,
        (depth) => {
          const [ifTrue, ifFalse] = [out.newBlock(), out.newBlock()];
          const [a, b] = dice.chance(30) ? [bit(), constant(0)] : [any(), operand()];
          out.end({ op: "branch", test: dice.pick(TESTS), a, b, ifTrue, ifFalse });
          arms([ifTrue, ifFalse], depth);
        },
      ],
      [
        1,
        (depth) => {
          const targets = dice.times(2, 10, () => out.newBlock());
          const first = dice.between(-2, 3);
          const cases = targets
            .slice(1)
            .map((target, at) => ({ value: BigInt(first + at * dice.between(1, 2)), target }));
          const value = dice.chance(50) ? any() : out.exact("and", any(), constant(15));
          out.end({ op: "switch", value, cases, otherwise: targets[0] });
          arms(targets, 2 + depth);
        },
      ],
      [
        3,
        (depth) => {
          const count = variable(unsigned(dice.pick([4, 8])));
          const [rounds, isUp] = [dice.between(1, 4), dice.chance(50)];
          out.emit({ op: "copy", dest: count, a: constant(isUp ? -rounds : rounds - 1) });
          loop(
            () => statements(dice.between(1, 4), depth + 1),
            (ifTrue, ifFalse) => {
              out.emit({ op: isUp ? "add" : "sub", dest: count, a: count, b: constant(1) });
              const b = constant(isUp ? 0 : 2 ** count.type.bits - 1);
              out.end({ op: "branch", test: "ne", a: count, b, ifTrue, ifFalse });
            },
            false,
          );
        },
      ],
      [
        1,
        (depth) => {
          const rest = variable(unsigned(8));
          const b = dice.chance(50)
            ? constant(dice.between(40, 99))
            : out.exact("add", out.exact("and", any(), constant(63)), constant(40));
          out.emit({ op: "copy", dest: rest, a: any() });
          loop(
            () => {
              statements(1, depth + 2);
              out.emit({ op: "sub", dest: rest, a: rest, b });
            },
            (ifTrue, ifFalse) => out.end({ op: "branch", test: "ge", a: rest, b, ifTrue, ifFalse }),
            true,
          );
          out.emit({ op: "copy", dest: any(), a: rest });
        },
      ],
    ];
    function statements(count: number, depth: number) {
      for (let left = count; left > 0; left--) {
        const weighted = <T>(list: [number, T][]) =>
          dice.oneOf(...list.map(([weight, make]): [number, () => T] => [weight, () => make]));
        if (depth < 3 && dice.chance(25)) weighted(nested)(depth);
        else weighted(straight)(any());
      }
    }
    for (const dest of fresh) {
      if (dice.chance(75)) out.emit({ op: "call", dest, callee: hidden.fn, args: [] });
      else out.emit({ op: "copy", dest, a: constant(0) });
      out.emit({ op: "xor", dest, a: dest, b: number(dest.type) });
    }
    if (out.fn.kind === "reset")
      for (const array of arrays) out.emit({ op: "fill", array, value: operand() });
    statements(length, 0);
    return variables;
  }

  const locals = () => dice.times(1, 4, () => variable(type()));
  for (let left = dice.below(3); left > 0; left--) {
    const out = new Writer(
      "plain",
      dice.times(0, 2, () => variable(type())),
      type(),
    );
    const variables = body(out, locals(), [...out.fn.parameters, ...globals], dice.between(1, 5));
    out.end({ op: "return", value: dice.pick(variables) });
    helpers.push(out.fn);
  }
  const main = new Writer("reset");
  main.emit({ op: "copy", dest: clock, a: constant(0) });
  for (const register of [SFR.PEIO, SFR.PFIO])
    main.emit({ op: "writeRegister", register, value: constant(0) });
  for (const result of body(main, [...globals, ...locals()], [], dice.between(3, 14)))
    for (let shift = 0; shift <= result.type.bits && dice.chance(90); shift += 4)
      main.emit({
        op: "call",
        callee: show.fn,
        args: [main.exact("shr", result, constant(shift))],
      });
  main.emit({ op: "writeRegister", register: SFR.PF, value: main.exact("or", clock, constant(2)) });
  const asleep = main.newBlock();
  main.end({ op: "jump", target: asleep }, asleep);
  main.emit({ op: "chip", mnemonic: "HALT" });
  main.end({ op: "jump", target: asleep });
  const functions = [main.fn, hidden.fn, show.fn, ...helpers];
  return { reset: main.fn, functions, tasks: [], constants: [] };
}
