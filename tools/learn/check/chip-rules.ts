// Rules about the chip itself: its memory, its power, its faults and its part.
import { hex } from "../../../chip/hex.ts";
import { RAM_START } from "../../../chip/parts.ts";
import { withMp3Decoder } from "../../../compiler/sound/formats/mp3.ts";
import { t } from "../../texts/texts.ts";
import { type Breach, msText, type Rule } from "./rule.ts";
import type { Run } from "./run.ts";
import { stretchesWhere } from "./signals.ts";

/** The end of a run that the chip must spend halted, as a share of it. */
const HALTED_SHARE = 0.05;

export const RUNS = "runs";
export const ASSERTION_FAILS = "an assertion fails";
export const EXPORTS = "exports for PART";

export function faultOrReset({ report }: Run): Breach | undefined {
  const [[fault], [reset]] = [report.faults, report.resets];
  if (fault) {
    const place = fault.line ? `${fault.file}:${fault.line}` : hex(fault.address);
    const happened = t("check.stopped", { place, message: fault.message.replace(/\.$/, "") });
    return { expected: t("check.noFault"), happened, atMs: fault.ms };
  }
  if (!reset) return undefined;
  const happened = t(`check.reset.${reset.cause}`, { ms: msText(reset.ms) });
  return { expected: t("check.noReset"), happened, atMs: reset.ms };
}

export const CHIP_RULES: readonly Rule[] = [
  { form: RUNS, test: ({ run }) => faultOrReset(run) },
  {
    form: ASSERTION_FAILS,
    test({ run }) {
      if (run.report.faults[0]?.code === "assertion-failed") return undefined;
      return faultOrReset(run) ?? { expected: t("check.toCatch"), happened: t("check.allHeld") };
    },
  },
  {
    form: "same RAM from FIRST to LAST on page PAGE",
    async test({ run, model }, { FIRST, LAST, PAGE }) {
      const [wanted, found] = [await model(), run].map(({ report }) =>
        report.ram[Number(PAGE)].slice(Number(FIRST) - RAM_START, Number(LAST) + 1 - RAM_START),
      );
      if (wanted === found) return undefined;
      return {
        expected: t("check.ram", { digits: wanted, first: FIRST, last: LAST, page: PAGE }),
        happened: t("check.ramWas", { digits: found }),
      };
    },
  },
  {
    form: "average under NUMBER uA",
    test({ run }, { NUMBER }) {
      const { averageMicroamps } = run.report.power;
      if (averageMicroamps < Number(NUMBER)) return undefined;
      return {
        expected: t("check.average", { microamps: NUMBER }),
        happened: t("check.itDrew", { microamps: averageMicroamps.toFixed(1) }),
        signals: ["awake"],
      };
    },
  },
  {
    form: "halted at the end",
    test({ run }) {
      const awake = run.signal("awake");
      const last = stretchesWhere([awake, awake], run.endMs, (value) => value > 0).at(-1);
      if (!last || last[1] < run.endMs * (1 - HALTED_SHARE)) return undefined;
      return {
        expected: t("check.toHalt"),
        happened: t("check.stillAwake", { ms: msText(last[1]) }),
        signals: ["awake"],
        atMs: last[1],
      };
    },
  },
  {
    form: "watchdog on",
    test({ run }) {
      if (run.firmware.rom.options.watchdog) return undefined;
      return { expected: t("check.watchdogOn"), happened: t("check.watchdogOff") };
    },
  },
  {
    form: "no INSTRUCTION in the interrupt",
    test({ run }, { INSTRUCTION }) {
      const atMs = run.whenInterruptRuns(INSTRUCTION);
      if (atMs === undefined) return undefined;
      return {
        expected: t("check.notInInterrupt", { instruction: INSTRUCTION }),
        happened: t("check.ranThere", { ms: msText(atMs) }),
        atMs,
      };
    },
  },
  {
    form: EXPORTS,
    async test({ release, remark }, { PART }) {
      const [program, expected] = [await release(), t("check.export", { part: PART })];
      if (!program) return { expected, happened: t("check.noRelease") };
      const { name } = program.rom.part;
      if (name !== PART) return { expected, happened: t("check.otherPart", { part: name }) };
      const { exportProgram } = await import("../../export/export-program.ts");
      const { files } = await withMp3Decoder(() => exportProgram(program));
      return void remark(t("check.exported", { count: files.length, part: PART }));
    },
  },
];
