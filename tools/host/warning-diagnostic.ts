import type { DebugInfo } from "../../chip/debug-info.ts";
import { hex } from "../../chip/hex.ts";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import { type Moment, momentOf } from "../../runtime/output/report.ts";
import type { RunWarning } from "../../runtime/warnings.ts";
import { spanInBuild } from "./line-span.ts";

export interface RunDiagnostic extends Diagnostic {
  /** When it first happened, and how often in all. */
  readonly seen: Moment & { readonly count: number };
}

/** A run warning in the form of a compiler's warning, with its source line. */
export function warningDiagnostic(
  warning: RunWarning,
  debugInfo: DebugInfo | undefined,
): RunDiagnostic {
  const { code, message, cycle, address, count } = warning;
  const span = spanInBuild(warning, debugInfo);
  const seen = { ...momentOf(cycle), count };
  const often = count === 1 ? "once," : `${count.toLocaleString("en-US")} times, first`;
  const where = span || address === undefined ? "" : `, at address ${hex(address, 4)}`;
  return {
    severity: "warning",
    code,
    message,
    span,
    notes: [{ message: `this happened ${often} at ${seen.ms} ms${where}` }],
    help: `\`ny6 explain ${code}\` says more.`,
    seen,
  };
}
