// A cell is a nibble or a flag together with what is known of it, in one small integer:
//
//   bits 4-0    the value, which for an unknown bit is the seeded random one
//   bits 12-8   1 for each bit that nothing has written
//   bits 16 up  the Origin of those bits, or 0 if there are none
//
// So a known nibble is just its value, and copying a cell copies its doubt for free.

export type Cell = number;

/** A RamAddress, or one of ORIGIN. */
export type Origin = number;

export const ORIGIN = { register: 0x200, narrowRpt: 0x201, slot: 0x202, call: 0x203 } as const;

const DOUBT = 8;
const ORIGIN_SHIFT = 16;
const PLANES = 0x1f1f;

export const valueOf = (cell: Cell): number => cell & 0x1f;
export const unknownBitsOf = (cell: Cell): number => (cell >> DOUBT) & 0x1f;
export const originOf = (cell: Cell): Origin => cell >> ORIGIN_SHIFT;
export const leastOf = (cell: Cell): number => valueOf(cell) & ~unknownBitsOf(cell);
export const mostOf = (cell: Cell): number => valueOf(cell) | unknownBitsOf(cell);

export function makeCell(value: number, unknownBits: number, origin: Origin): Cell {
  return unknownBits === 0 ? value : value | (unknownBits << DOUBT) | (origin << ORIGIN_SHIFT);
}

/** `planes` has the value and the unknown bits in their places. */
function fromPlanes(planes: number, origin: Origin): Cell {
  return planes < 32 ? planes : planes | (origin << ORIGIN_SHIFT);
}

const firstOrigin = (left: Cell, right: Cell): Origin => originOf(left) || originOf(right);

export function keepBits(cell: Cell, mask: number): Cell {
  return fromPlanes(cell & (mask | (mask << DOUBT)), originOf(cell));
}

export function bitOf(cell: Cell, bit: number): Cell {
  return fromPlanes((cell >> bit) & 0x101, originOf(cell));
}

export function and(left: Cell, right: Cell): Cell {
  const unknown = (unknownBitsOf(left) | unknownBitsOf(right)) & mostOf(left) & mostOf(right);
  return makeCell(valueOf(left & right), unknown, firstOrigin(left, right));
}

export function or(left: Cell, right: Cell): Cell {
  const unknown = (unknownBitsOf(left) | unknownBitsOf(right)) & ~leastOf(left) & ~leastOf(right);
  return makeCell(valueOf(left | right), unknown, firstOrigin(left, right));
}

export function xor(left: Cell, right: Cell): Cell {
  return makeCell(valueOf(left ^ right), unknownBitsOf(left | right), firstOrigin(left, right));
}

/** Five bits, the carry on top. Doubt reaches a higher bit only where the carry into it could go either way. */
export function add(left: Cell, right: Cell, carry: Cell): Cell {
  if ((left | right | carry) < 16) return left + right + carry;
  const least = leastOf(left) + leastOf(right) + leastOf(carry);
  const most = mostOf(left) + mostOf(right) + mostOf(carry);
  return makeCell(
    valueOf(left) + valueOf(right) + valueOf(carry),
    (least ^ most) | unknownBitsOf(left | right | carry),
    firstOrigin(left, right) || originOf(carry),
  );
}

/** The nibble shifted up by one with `incoming` below it: five bits. */
export function shiftLeft(cell: Cell, incoming: Cell): Cell {
  const planes = ((cell & PLANES) << 1) | (incoming & PLANES);
  return fromPlanes(planes, firstOrigin(cell, incoming));
}

/** The nibble shifted down by one with `incoming` on top. */
export function shiftRight(cell: Cell, incoming: Cell): Cell {
  const planes = ((cell & 0xe0e) >> 1) | ((incoming & PLANES) << 3);
  return fromPlanes(planes, firstOrigin(keepBits(cell, 14), incoming));
}
