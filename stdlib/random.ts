// Random numbers: three bytes that mix each other, and a counter that keeps every seed from
// sticking. It needs only additions and nibble moves. Not for secrets.
import { Countdown } from "./clock";
import { hasKeys, onActivity } from "./event";
import { check, fail, isConstant, requireSetup, uninitialised } from "./intrinsics";
import { constantIn } from "./options";
import { eachRound, stayAwake } from "./scheduler";

/** A halted chip has no clock, so it stays awake to time a press, but no longer than this. */
const LONGEST_TIMED_PRESS_MS = 1000;
const MOST_SHUFFLED = 256;

let counter: u8 = uninitialised();
let a: u8 = uninitialised();
let b: u8 = uninitialised();
let c: u8 = uninitialised();

function randomByte(): u8 {
  counter++;
  a ^= c ^ counter;
  b += a;
  c = (c + ((b >> 1) | ((b & 1) << 7))) ^ a;
  return c;
}

const timedPress = new Countdown();

function timePress(isPress: boolean): void {
  if (isPress) timedPress.start(LONGEST_TIMED_PRESS_MS);
  else timedPress.stop();
}

function stir(): void {
  if (!timedPress.isRunning()) return;
  stayAwake();
  randomByte();
}

/** All the bits up to the highest of `value`. */
function maskFor(value: u32): u32 {
  const two = value | (value >> 1);
  const four = two | (two >> 2);
  const eight = four | (four >> 4);
  const sixteen = eight | (eight >> 8);
  return sixteen | (sixteen >> 16);
}

/** Draws again when a number is too large: a remainder would favour the small ones. */
function draw(most: number, mask: number): number {
  for (;;) {
    let bits = randomByte() & mask;
    if (mask > 0xff) bits |= (randomByte() << 8) & mask;
    if (mask > 0xffff) bits |= (randomByte() << 16) & mask;
    if (mask > 0xffffff) bits |= (randomByte() << 24) & mask;
    if (bits <= most) return bits;
  }
}

export function random(below: number): number {
  onActivity.add(timePress);
  if (hasKeys.value !== 0) eachRound.add(stir);
  if (isConstant(below) && below < 1) {
    fail("bad-option", `No number from 0 up is below ${below}.`, "Give `random` at least 1.");
  }
  check(below >= 1, "bad-argument", "random needs a limit of at least 1");
  const most = Math.max(below - 1, 0);
  return Math.min(draw(most, maskFor(most)), most);
}

/** `Math.floor(Math.random() * scale)`. */
export function randomFloor(scale: number): number {
  if (scale === 0) return 0;
  const drawn = random(Math.abs(scale));
  return scale > 0 ? drawn : -1 - drawn;
}

class Deck {
  /** Those not yet drawn come first. The last one drawn in a pass ends up at the front. */
  private readonly cards: number[];
  private left: number;

  constructor(private readonly count: number) {
    this.cards = Array.from({ length: count }, (_, i) => i);
    this.left = count;
  }

  next(): number {
    if (this.count === 1) return 0;
    const skipped = this.left === 0 ? 1 : 0;
    const choices = this.left === 0 ? this.count : this.left;
    const place = Math.min(skipped + random(choices - skipped), this.count - 1);
    const card = this.cards[place];
    this.left = Math.max(choices - 1, 0);
    this.cards[place] = this.cards[this.left];
    this.cards[this.left] = card;
    return card;
  }
}

export function shuffle(count: number): Shuffle {
  requireSetup("Making a shuffle");
  return new Deck(constantIn(count, 1, MOST_SHUFFLED, "The number to shuffle"));
}
