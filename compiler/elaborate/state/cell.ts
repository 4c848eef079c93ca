// A variable, parameter, field, result or array element. It gets RAM only if it holds more than
// one value in the whole program.

import type { Span } from "../../../lang/source.ts";
import { type IntType, NUMBER, type Type } from "../../../lang/types.ts";
import type { Operand, RamArray, Variable } from "../../ir/ir.ts";
import { contains, fits, type Range, rangeOfType } from "../../ir/ranges.ts";
import { partsAsText } from "../code/text.ts";
import {
  type Content,
  contentOf,
  CONTENTS,
  decode,
  encode,
  needsRam,
  storageTypeOf,
  widened,
} from "../values/content.ts";
import {
  checkKind,
  helpForKind,
  intTypeOf,
  refuseFraction,
  refuseText,
  storeAs,
  wrapTo,
} from "../values/conversion.ts";
import { ifPresent } from "../values/maybe.ts";
import { withoutLiteral } from "../values/select.ts";
import {
  describe,
  type Entity,
  type IntValue,
  INVALID,
  isConstant,
  isScalar,
  type Maybe,
  PENDING,
  string,
  type Value,
} from "../values/value.ts";
import { ANY_BITS, Fact, type Verdict } from "./fact.ts";
import { type Frame, NotConstant } from "./frame.ts";
import type { Pass } from "./pass.ts";
import { runsOnce } from "./setup.ts";

export interface CellOptions {
  readonly role: "const" | "let" | "parameter" | "result" | "field" | "element";
  readonly name: string;
  readonly span: Span;
  /** The object or array that it is part of. */
  readonly within?: Entity;
  /** The function that declares it. */
  readonly owner?: string;
  /** The text of that function, for a local that no other function sees. */
  readonly scope?: Span;
  readonly type?: Type;
  /** Without an integer type it keeps any number exactly, instead of being an `i32`. */
  readonly isExact?: boolean;
  readonly isMutable?: boolean;
  /** Not worth treating as a constant, even if it starts as one. */
  readonly changesOften?: boolean;
  /** The scheduler may look at it before the line that makes it has run. */
  readonly startsAtReset?: boolean;
  /** It holds its current value at compile time, and never reaches RAM. */
  readonly isCompileTime?: boolean;
}

const MAIN = 1n;
const INTERRUPT = 2n;
/** An exact place that is stored to again takes one of these, so that its range stops growing. */
const WIDEST: IntType = { kind: "int", name: "i64", bits: 64, signed: true };
const EXACT_TYPES: readonly IntType[] = [NUMBER, { ...WIDEST, name: "i36", bits: 36 }, WIDEST];
/** A range that has grown in this many passes feeds itself, as in `p = { x: p.x + 1 }`. */
const MOST_GROWTHS = 12;

export class Cell extends Fact<Content> {
  readonly kind = "cell";
  /** The type as written, or as taken from the first value. */
  type: Type | undefined;
  /** For a compile-time cell. */
  current: Value = PENDING;
  isReadonly = false;
  /** Set if it keeps what RAM holds at reset. */
  keptAtReset?: { readonly address?: number };
  /** The first read in this pass that found nothing stored. */
  readTooEarly: Span | undefined;
  hasPendingStore = false;
  storage: Variable | RamArray | undefined;
  intType: IntType | undefined;
  /** The range of the first number stored in this pass. */
  firstRange: Range | undefined;
  /** What is known of it in the code being elaborated, if that is more than its content says. */
  rangeHere: Range | undefined;
  /** How many places in the code store to it, so far in this pass. */
  stores = 0;
  private storesBefore = 0;
  private growths = 0;
  private threads: Fact<bigint> | undefined;

  constructor(readonly options: CellOptions) {
    super(CONTENTS);
    this.type = options.type;
  }

  read(frame: Frame, span: Span): Value {
    if (this.options.isCompileTime) return this.present(this.current);
    const content = this.get(frame.pass);
    if (content.kind === "none") this.readTooEarly ??= frame.blame(span);
    const value = this.present(decode(content, () => this.load(frame, content)));
    return this.rangeHere && value.kind === "int" && content.kind === "int"
      ? { ...value, range: this.rangeHere }
      : value;
  }

  /** Its value if that never changes. */
  peek(frame: Frame): Value | undefined {
    if (this.options.isCompileTime) return this.present(this.current);
    const content = this.get(frame.pass);
    return content.kind === "one" ? this.present(content.value) : undefined;
  }

  /** Returns the value as it was stored. */
  write(frame: Frame, given: Value, span: Span): Value {
    this.enter(frame.pass);
    const isFirst = this.stores === 0;
    const value = this.accept(frame, given, span);
    if (this.options.isCompileTime) return value;
    const content = this.get(frame.pass);
    if (!needsRam(content)) return value;
    const dest = this.variable(content);
    const a = encode(frame, content, value);
    if (isFirst && isConstant(value) && this.options.startsAtReset && runsOnce(frame))
      frame.pass.initialiser.emit({ op: "copy", dest, a }, frame.origin);
    else this.guard(frame, () => frame.emit({ op: "copy", dest, a }));
    return value;
  }

  /** Counts a value among those that it holds, and returns it converted. Stores nothing. */
  accept(frame: Frame, given: Value, span: Span): Value {
    const value = this.convert(frame, given, span);
    if (this.options.isCompileTime) {
      if (!isConstant(value) && frame.isEvaluating) throw new NotConstant();
      return (this.current = value);
    }
    if (frame.isEvaluating) throw new NotConstant();
    this.enter(frame.pass);
    this.hasPendingStore ||= value === PENDING;
    const before = this.seen;
    if (this.stores++ === 0) this.firstRange = value.kind === "int" ? value.range : undefined;
    this.add(frame.pass, contentOf(value));
    if (this.seen.kind === "invalid" && before.kind !== "invalid" && value !== INVALID)
      this.reportClash(frame, value, span);
    const isRestless = this.stores > 1 || this.growths >= MOST_GROWTHS;
    if (isRestless || this.options.changesOften || this.keptAtReset) this.widen();
    return value;
  }

  /** Runs an access to its RAM, with interrupts blocked if their routine uses it too. */
  guard<T>(frame: Frame, access: () => T): T {
    return this.isShared(frame) ? frame.atomically(access) : access();
  }

  isShared({ pass, thread }: Frame): boolean {
    if (!pass.world.usesInterrupts.get(pass)) return false;
    this.threads ??= new Fact(ANY_BITS);
    this.threads.add(pass, thread === "interrupt" ? INTERRUPT : MAIN);
    return thread === "main" && this.threads.get(pass) === (MAIN | INTERRUPT);
  }

  /** At the end of a pass. */
  get isUsedByBothThreads(): boolean {
    return this.threads?.seen === (MAIN | INTERRUPT);
  }

  /** At the end of a pass: it holds what an error left. */
  get isSpoilt(): boolean {
    return this.seen.kind === "invalid";
  }

  /** The next pass assumes nothing about it. */
  forget(): void {
    this.assumed = CONTENTS.bottom;
  }

  wasStoredIn(pass: Pass): boolean {
    this.enter(pass);
    return this.options.isCompileTime ? this.current !== PENDING : this.stores > 0;
  }

  /** What the IR calls it in this pass, given the content that `get` returned. */
  variable(content: Content): Variable {
    if (this.storage?.kind !== "variable")
      this.storage = { kind: "variable", name: this.options.name, type: this.irType(content) };
    return this.storage;
  }

  ramArray(content: Content, length: number): RamArray {
    if (this.storage?.kind !== "array")
      this.storage = { kind: "array", name: this.options.name, type: this.irType(content), length };
    return this.storage;
  }

  /** Dresses a value that was read from it. */
  present(value: Value): Value {
    if (value.kind !== "int") return value;
    if (this.options.role === "const" && value.operand.kind !== "variable")
      return value.hint?.kind === "int" ? { ...value, hint: undefined } : value;
    if (this.type?.kind === "enum")
      return { ...(withoutLiteral(value) as IntValue), hint: this.type };
    if (this.type?.kind !== "int" || value.operand.kind !== "variable")
      return withoutLiteral(value);
    return { kind: "int", operand: value.operand, range: value.range, declared: this.type };
  }

  override enter(pass: Pass): boolean {
    if (!super.enter(pass)) return false;
    this.stores = 0;
    this.storage = this.readTooEarly = undefined;
    this.hasPendingStore = false;
    pass.cells.push(this);
    return true;
  }

  override settle(accumulate: boolean): Verdict {
    this.storesBefore = accumulate ? Infinity : this.stores;
    const { assumed, seen } = this;
    if (assumed.kind === "int" && seen.kind === "int" && !contains(assumed.range, seen.range))
      this.growths++;
    return super.settle(accumulate);
  }

  /** A place with a single store follows that store, not what it held in an earlier pass. */
  protected override guess(): Content {
    const { seen, assumed } = this;
    if (seen.kind === "none" || CONTENTS.same(assumed, seen)) return assumed;
    const isSingle = this.storesBefore <= 1 && this.stores === 1;
    const bothConstant =
      assumed.kind === "one" && seen.kind === "one" && this.storesBefore < Infinity;
    return isSingle || bothConstant ? seen : super.guess();
  }

  private load(frame: Frame, content: Content): Operand {
    const variable = this.variable(content);
    if (!this.isShared(frame) && !this.options.isMutable) return variable;
    // An operand to the right may change it before the value is used.
    const dest = frame.temporary(variable.type);
    this.guard(frame, () => frame.emit({ op: "copy", dest, a: variable }));
    return dest;
  }

  irType(content: Content): Variable["type"] {
    const { intType } = this;
    if (content.kind !== "int" || !intType) return storageTypeOf(content);
    return { bits: intType.bits, signed: intType.signed };
  }

  /** Takes a number's whole type as its range, so that the passes need not count up to it. */
  private widen(): void {
    const { seen } = this;
    const isAlwaysInRam = this.options.changesOften || this.keptAtReset;
    const content =
      isAlwaysInRam && seen.kind === "one" && isScalar(seen.value) ? widened(seen) : seen;
    const present = content.kind === "maybe" ? content.present : content;
    this.seen = content;
    if (present.kind !== "int") return;
    const type = this.intType ?? EXACT_TYPES.find((exact) => fits(present.range, exact));
    if (type) this.seen = CONTENTS.join(content, { kind: "int", range: rangeOfType(type) });
  }

  /** The value as it would be stored. */
  convert(frame: Frame, value: Value, span: Span): Value {
    const { role, name, isExact } = this.options;
    // The library only puts numbers into the text of an error that it is about to report.
    if (value.kind === "text")
      return frame.isLibrary ? string(partsAsText(value)) : refuseText(frame, span);
    if (value.kind === "fraction")
      return this.takesFractions() ? value : refuseFraction(frame, value.value, span);
    const place = role === "result" ? `the result of \`${name}\`` : `\`${name}\``;
    if (this.type && checkKind(frame, value, this.type, span, place) === INVALID) return INVALID;
    if (value.kind === "maybe" && value.present.kind === "int")
      return this.convertOptional(frame, value, span);
    if (value.kind !== "int") return value;
    if (!isExact && (!this.type || this.type.kind === "unknown")) this.type = value.hint ?? NUMBER;
    this.intType = intTypeOf(frame, this.type);
    if (this.intType) return storeAs(frame, value, this.intType, span);
    return this.stores > 0 ? wrapTo(frame, value, WIDEST) : value;
  }

  private convertOptional(frame: Frame, value: Maybe, span: Span): Value {
    const type = intTypeOf(frame, this.type) ?? (this.options.isExact ? undefined : NUMBER);
    if (type && value.present.kind === "int" && !fits(value.present.range, type))
      return ifPresent(frame, value, (present) => this.convert(frame, present, span));
    this.convert(frame, value.present, span);
    return value;
  }

  /** A fraction may pass through on its way to a compile-time option. */
  private takesFractions(): boolean {
    const { role, span, isMutable } = this.options;
    if (this.type?.kind === "int" && this.type.name !== "number") return false;
    if (role === "field" || role === "element" || span.file.isLibrary) return true;
    return role === "const" || (role === "parameter" && !isMutable);
  }

  private reportClash(frame: Frame, value: Value, span: Span): void {
    const what = this.options.role === "result" ? "returns" : "holds";
    frame.error(
      "type-mismatch",
      span,
      `\`${this.options.name}\` ${what} ${describe(value)} here, and another kind of value elsewhere`,
      helpForKind(
        value,
        "Each place in RAM has one type: keep it to numbers, to booleans or to objects.",
      ),
    );
  }
}
