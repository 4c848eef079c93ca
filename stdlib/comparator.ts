import { EventSource } from "./event";
import { declarePart, header, requireSetup } from "./intrinsics";
import { port } from "./port";
import { isSet, ONOFF, switchOff, switchOn } from "./registers";
import { eachRound, stayAwake } from "./scheduler";

const POWER = header("ONOFF_COMPARATOR");

function result(): boolean {
  return isSet(header("SPIV"), header("SPIV_COMPARATOR"));
}

class VoltageComparator {
  private readonly change = new EventSource();
  private wasHigh = false;

  private readonly watch = (): void => {
    if (!isSet(ONOFF, POWER)) return;
    stayAwake();
    if (result() === this.wasHigh) return;
    this.wasHigh = !this.wasHigh;
    this.change.fire();
  };

  isHigh(): boolean {
    if (isSet(ONOFF, POWER)) return result();
    switchOn(ONOFF, POWER);
    const high = result();
    this.stop();
    return high;
  }

  onChange(handler: (isHigh: boolean) => unknown, options?: HandlerOptions): void {
    const whenBusy = options?.whenBusy ?? "restart";
    this.change.attach(() => handler(this.wasHigh), [this, ".onChange"], whenBusy);
    this.start();
  }

  start(): void {
    eachRound.add(this.watch);
    switchOn(ONOFF, POWER);
    this.wasHigh = result();
  }

  stop(): void {
    switchOff(ONOFF, POWER);
  }
}

export function comparator(): Comparator {
  requireSetup("Making a comparator");
  const part = new VoltageComparator();
  const plus = port.A.pin(0);
  const minus = port.A.pin(1);
  declarePart(part, "comparator", [plus.name, minus.name]);
  plus.claimInput(part, "the comparator");
  minus.claimInput(part, "the comparator");
  return part;
}
