// Symbolic bits: enough algebra to see that two bits are equal, opposite or constant.

/**
 * 0 and 1 are themselves. Any other even number names an unknown bit, and `bit ^ 1` is its inverse.
 * Negative names are bits of addresses, which are the same everywhere in the program.
 */
export type Bit = number;
/** Four bits, lowest first. */
export type Value = readonly Bit[];

export const CONSTANTS: readonly Value[] = Array.from({ length: 16 }, (_, value) =>
  [0, 1, 2, 3].map((at) => (value >> at) & 1),
);

export const isKnown = (bit: Bit): boolean => bit === 0 || bit === 1;

/** The number that the bits of `mask` make, if they are all known. */
export function numberOf(value: Value, mask = 15): number | undefined {
  let number = 0;
  for (let at = 0; at < 4; at++) {
    if (isKnown(value[at])) number |= value[at] << at;
    else if ((mask >> at) & 1) return undefined;
  }
  return number;
}

export function agree(a: Value, b: Value, mask = 15): boolean {
  for (let at = 0; at < 4; at++) if ((mask >> at) & 1 && a[at] !== b[at]) return false;
  return true;
}

export const invert = (value: Value): Value => value.map((bit) => bit ^ 1);

export interface Sum {
  readonly sum: Value;
  readonly carry: Bit;
}

/** The unknown bits of one walk through one block. */
export class Algebra {
  private next = 2;
  private readonly zeroTests = new Map<string, Bit>();
  private readonly sums = new Map<string, Sum>();
  /** For a bit and for its inverse: the bits that are 1 whenever it is. */
  private readonly implications = new Map<Bit, Bit[]>();

  /** Starts afresh; the names below `next` are taken. */
  reset(next: Bit): void {
    this.next = next;
    if (this.zeroTests.size > 0) this.zeroTests.clear();
    if (this.sums.size > 0) this.sums.clear();
    if (this.implications.size > 0) this.implications.clear();
  }

  fresh(): Bit {
    return (this.next += 2) - 2;
  }

  freshValue(): Value {
    return [this.fresh(), this.fresh(), this.fresh(), this.fresh()];
  }

  and(a: Bit, b: Bit): Bit {
    return this.majority(a, b, 0);
  }

  or(a: Bit, b: Bit): Bit {
    return this.majority(a, b, 1);
  }

  xor(a: Bit, b: Bit): Bit {
    return isKnown(a) || isKnown(b) || isKnown(a ^ b) ? a ^ b : this.fresh();
  }

  majority(a: Bit, b: Bit, c: Bit): Bit {
    if (a === b || a === c || b === (c ^ 1)) return a;
    if (b === c || a === (c ^ 1)) return b;
    return a === (b ^ 1) ? c : this.fresh();
  }

  /** `condition ? ifSet : ifClear`. */
  choose(condition: Bit, ifSet: Bit, ifClear: Bit): Bit {
    if (ifSet === ifClear) return ifSet;
    const set = isKnown(ifSet ^ condition) ? ifSet ^ condition ^ 1 : ifSet;
    const clear = isKnown(ifClear ^ condition) ? ifClear ^ condition : ifClear;
    if (set === clear) return set;
    return isKnown(set) && isKnown(clear) ? condition ^ clear : this.fresh();
  }

  /** The same operands give the same bits. */
  add(a: Value, b: Value, carryIn: Bit): Sum {
    const key = `${a} ${b} ${carryIn}`;
    let sum = this.sums.get(key);
    if (!sum) this.sums.set(key, (sum = this.ripple(a, b, carryIn)));
    return sum;
  }

  ripple(a: Value, b: Value, carryIn: Bit): Sum {
    let carry = carryIn;
    const sum = a.map((x, at) => {
      const y = b[at];
      const bit = isKnown(x ^ y) ? x ^ y ^ carry : this.xor(this.xor(y, carry), x);
      carry = this.majority(x, y, carry);
      return bit;
    });
    return { sum, carry };
  }

  /** `known` is a bit that is already known to say the same. */
  equals(value: Value, number: number, known?: Bit): Bit {
    const ones: Bit[] = [];
    for (let at = 0; at < 4; at++) {
      const bit = value[at] ^ ((~number >> at) & 1);
      if (bit === 0 || ones.includes(bit ^ 1)) return 0;
      if (bit !== 1 && !ones.includes(bit)) ones.push(bit);
    }
    if (ones.length < 2) return ones[0] ?? 1;
    const key = ones.sort((x, y) => x - y).join();
    let test = this.zeroTests.get(key);
    if (test === undefined) {
      this.zeroTests.set(key, (test = known ?? this.fresh()));
      this.implications.set(test, [...(this.implications.get(test) ?? []), ...ones]);
    }
    return test;
  }

  isBelow(value: Value, limit: number): Bit {
    if (limit === 1) return this.equals(value, 0);
    if (limit === 15) return this.equals(value, 15) ^ 1;
    const possible = CONSTANTS.filter((number) =>
      value.every((bit, at) => !isKnown(bit) || bit === number[at]),
    );
    const count = possible.filter((number) => numberOf(number)! < limit).length;
    if (count === 0 || count === possible.length) return count === 0 ? 0 : 1;
    const [whenBelow, otherwise] = [possible.slice(0, count), possible.slice(count)].map((side) =>
      value.flatMap((bit, at) =>
        !isKnown(bit) && side.every((number) => number[at] === side[0][at])
          ? [bit ^ side[0][at] ^ 1]
          : [],
      ),
    );
    const decisive = whenBelow.find((bit) => otherwise.includes(bit ^ 1));
    if (decisive !== undefined) return decisive;
    const test = this.fresh();
    this.implications.set(test, whenBelow).set(test ^ 1, otherwise);
    return test;
  }

  /** The bits that are 1 whenever this one is, itself among them. */
  consequences(bit: Bit): Bit[] {
    return isKnown(bit) ? [] : [bit, ...(this.implications.get(bit) ?? [])];
  }
}
