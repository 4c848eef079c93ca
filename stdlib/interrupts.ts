// The program's own interrupt routines.
import { interruptSources, tickHandlers } from "./boot";
import { endWait, TICK } from "./clock";
import { claimTimer } from "./hardware-timer";
import { chip, constant, fail, header, hooks, memo, requireSetup, target } from "./intrinsics";
import { clearFlag, INT0, INT1, INTF0, INTF1, isSet, ONOFF, setFlag } from "./registers";
import { eachRound, stayAwake, stayAwakeForInterrupt } from "./scheduler";

export class InterruptSource {
  private readonly routines = hooks();

  constructor(
    private readonly enables: number,
    private readonly flags: number,
    private readonly mask: u4,
  ) {}

  private readonly serve = (): void => {
    if (!isSet(this.flags, this.mask)) return;
    clearFlag(this.flags, this.mask);
    this.routines.run();
  };

  /** Links `routine`, and allows the interrupt from now on. */
  attach(routine: () => void): void {
    requireSetup("Attaching a handler");
    const isTick = this.enables === INT0 && this.mask === TICK;
    const routines = isTick ? tickHandlers : this.routines;
    let isAttached = false;
    routines.add(() => {
      // The clock or another routine may have allowed the interrupt earlier.
      if ((!isTick && routines.count === 1) || isAttached) routine();
    });
    isAttached = true;
    if (!isTick) interruptSources.add(this.serve);
    // INTF1's flags rise even while they are not enabled.
    if (this.flags === INTF1) clearFlag(this.flags, this.mask);
    setFlag(this.enables, this.mask);
    chip.run("SEI");
  }
}

/** `name` is that of the source's bit in NY6.h. */
export function interruptSource(name: string): InterruptSource {
  const isBaseTimer = name[3] === "0";
  return memo(
    name,
    () => new InterruptSource(isBaseTimer ? INT0 : INT1, isBaseTimer ? INTF0 : INTF1, header(name)),
  );
}

function bitName(source: string): string {
  if (source === "256us") return "INT0_256US";
  if (source === "512us") return "INT0_512US";
  if (source === "1024us") return "INT0_1024US";
  if (source === "16384us") return "INT0_16384US";
  if (source === "timer") return "INT1_TIMER";
  if (source === "phase") return "INT1_PHASE";
  if (source === "spi") return "INT1_SPI";
  if (source === "comparator") return "INT1_COMPARATOR";
  fail(
    "bad-option",
    `There is no interrupt source '${source}'.`,
    "The sources are 256us, 512us, 1024us, 16384us, timer, phase, spi and comparator.",
  );
  return "INT0_256US";
}

/** Halting stops every clock, so the chip runs as long as the source can still fire. */
function stayAwakeFor(name: string): void {
  if (name === "INT1_TIMER") {
    if (isSet(ONOFF, header("ONOFF_TIMER")) && isSet(INT1, header(name))) stayAwakeForInterrupt();
  } else if (name === "INT1_PHASE") {
    if (chip.test("SP", 1)) stayAwake();
  } else if (name === "INT1_SPI") {
    if (isSet(header("SPIC"), header("SPIC_BUSY"))) stayAwake();
  } else if (name === "INT1_COMPARATOR") {
    if (isSet(ONOFF, header("ONOFF_COMPARATOR"))) stayAwake();
  } else if (isSet(INT0, header(name))) stayAwakeForInterrupt();
}

export function onInterrupt(source: InterruptName, handler: () => void): void {
  requireSetup("Attaching a handler");
  const name = bitName(constant(source, "An interrupt's source"));
  if (source === "spi" && !target.hasFlash) {
    fail("bad-option", `The ${target.name} has no SPI port.`, "Use an NY6B or an NY6C.");
  }
  if (source === "timer") claimTimer(interruptSource(name), 'onInterrupt("timer")');
  eachRound.add(() => stayAwakeFor(name));
  interruptSource(name).attach(() => {
    handler();
    endWait();
  });
}
