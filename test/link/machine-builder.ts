// Machine programs made directly, so that the linker is tested apart from the code generator.
import { defaultMaskOptions } from "../../chip/mask-options.ts";
import { DEFAULT_PART } from "../../chip/parts.ts";
import { link } from "../../compiler/link/link.ts";
import { Passes } from "../../compiler/passes.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { SourceFile } from "../../lang/source.ts";

const span = { file: new SourceFile("main.ny6.ts", "// built by a test\n"), start: 0, end: 1 };
const origin = { span };

export const nibble = (name, more = {}) => ({ name, size: 1, ...more });
export const ram = (object, offset = 0) => ({ kind: "ram", nibble: { object, offset } });
export const literal = (value) => ({ kind: "literal", value });
export const rpt = (address) => ({ kind: "memoryRegister", address });
export const register = (address) => ({ kind: "register", address });

export class FunctionBuilder {
  constructor(name, kind = "plain") {
    this.fn = { name, kind, blocks: [], span };
    this.start(this.newBlock("entry"));
  }

  newBlock(hint, more = {}) {
    return { hint, instructions: [], exit: { kind: "return", origin }, weight: 1, ...more };
  }

  start(block) {
    this.fn.blocks.push(block);
    this.block = block;
  }

  exit(exit) {
    this.block.exit = { ...exit, origin };
  }

  goOn(target) {
    this.exit({ kind: "jump", target });
    this.start(target);
  }

  emit(mnemonic, operand?, more = {}) {
    this.block.instructions.push({ mnemonic, operand, origin, ...more });
    return this;
  }

  set(object, value) {
    return this.emit("MVLA", literal(value)).emit("MVAM", ram(object));
  }

  call(callee, more = {}) {
    return this.emit("CALL", { kind: "function", callee }, more);
  }

  pad(words) {
    for (let word = 0; word < words; word++) this.emit("NOP");
    return this;
  }

  log(object) {
    const place = { nibbles: [{ object, offset: 0 }], bits: 4, signed: false };
    return this.emit("NOP", undefined, { probe: { parts: [{ place, format: "number" }] } });
  }

  /** Runs `body` 1 to 15 times. */
  repeat(times, body, { proved = false } = {}) {
    const counter = nibble("counter");
    const head = this.newBlock("loop", { weight: 100, maxRounds: proved ? times : undefined });
    const after = this.newBlock("after");
    this.set(counter, times).goOn(head);
    body();
    this.emit("DECM", ram(counter));
    this.exit({ kind: "branch", skip: { mnemonic: "SZNZ" }, ifSkips: after, otherwise: head });
    this.start(after);
    return this;
  }

  halt() {
    const sleep = this.newBlock("sleep");
    this.emit("CLI").goOn(sleep);
    this.emit("HALT").exit({ kind: "jump", target: sleep });
    return this.fn;
  }
}

export function tryLink(program, settings = {}) {
  const diagnostics = new Diagnostics();
  const linked = link(
    { functions: [], dataPointers: 0, places: new Map(), tasks: [], constants: [], ...program },
    {
      entry: span.file,
      release: true,
      part: DEFAULT_PART,
      options: defaultMaskOptions(),
      parts: [],
      ...settings,
    },
    diagnostics,
    new Passes({ verify: true }),
  );
  return { linked, diagnostics: diagnostics.all };
}

export function linkOrThrow(program, settings = {}) {
  const { linked, diagnostics } = tryLink(program, settings);
  if (diagnostics.length > 0) throw new Error(diagnostics.map((each) => each.message).join("\n"));
  return linked;
}

export const count = (linked, mnemonic) =>
  linked.statements.filter((statement) => statement.mnemonic === mnemonic).length;
