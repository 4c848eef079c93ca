import type { Probe, SourceLine } from "../../chip/debug-info.ts";
import type { Cpu } from "../cpu/cpu.ts";
import { ChipFault } from "../fault.ts";
import { formatValue, readValue } from "./values.ts";

/** A check that the compiler put in the program has failed. */
export class ProbeFault extends ChipFault {
  constructor(
    code: string,
    message: string,
    readonly at: SourceLine,
  ) {
    super(code, message);
  }
}

/** For each address that has probes, what reads them. */
export function probeActions(probes: readonly Probe[], cpu: Cpu): Map<number, () => void> {
  const lists = new Map<number, Probe[]>();
  for (const probe of probes) {
    if (!lists.get(probe.address)?.push(probe)) lists.set(probe.address, [probe]);
  }
  return new Map(
    [...lists].map(([address, list]) => [address, () => list.forEach((probe) => fire(probe, cpu))]),
  );
}

function fire(probe: Probe, cpu: Cpu): void {
  const { faultCode, warningCode } = probe;
  const { bus } = cpu;
  if (isWithinRange(probe, cpu)) return;
  if (faultCode !== undefined) throw new ProbeFault(faultCode, textOf(probe, cpu), probe);
  if (warningCode === undefined) return bus.emit({ kind: "log", text: textOf(probe, cpu) });
  const hazard = { code: warningCode, message: () => textOf(probe, cpu) };
  bus.warnings.raise(hazard, bus.warnings.here(probe));
}

function isWithinRange({ unlessWithin, parts: [first] }: Probe, cpu: Cpu): boolean {
  if (!unlessWithin || typeof first !== "object") return false;
  const { value, doubt } = readValue(cpu.memory.cells, first.place);
  return Boolean(doubt) || (value >= unlessWithin[0] && value <= unlessWithin[1]);
}

/** To log an unknown value is a fault. The message of a fault or a warning shows one as "?". */
function textOf({ parts, faultCode, warningCode }: Probe, cpu: Cpu): string {
  const isLog = faultCode === undefined && warningCode === undefined;
  const pieces = parts.map((part) => {
    if (typeof part === "string") return part;
    const { value, doubt } = readValue(cpu.memory.cells, part.place);
    if (isLog) cpu.known(doubt, "The logged value");
    return doubt ? "?" : formatValue(value, part.format);
  });
  return pieces.join("");
}
