import type { DebugInfo } from "../../chip/debug-info.ts";
import { hex } from "../../chip/hex.ts";
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import type { Fault } from "../../runtime/events.ts";
import { spanInBuild } from "./line-span.ts";

/** A fault in the form of a compile error, with its source line. */
export function faultDiagnostic(fault: Fault, debugInfo: DebugInfo | undefined): Diagnostic {
  const { code, message, cycle, address } = fault;
  return {
    severity: "error",
    code,
    message,
    span: spanInBuild(fault, debugInfo),
    notes: [
      {
        message: `the firmware faulted at ${cycle / CYCLES_PER_MS} ms, at address ${hex(address, 4)}`,
      },
    ],
    help: `\`ny6 explain ${code}\` says more.`,
  };
}
