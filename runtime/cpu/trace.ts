// Chooses the code to translate together: all that is warm and can be reached from one hot place.
// Cold code stays out, since each path first taken makes the JavaScript engine compile it all again.
import { BANK_WORDS } from "../../chip/parts.ts";
import type { Program, Site } from "./program.ts";

/** Keeps a translation small enough for the JavaScript engine to optimise it soon. */
const MOST_INSTRUCTIONS = 400;
/** A block runs only if all of it fits the slice, so what is left of a slice is interpreted. */
const LONGEST_BLOCK = 32;

export interface Trace {
  /** Where blocks start. */
  readonly leaders: Set<Site>;
  /** The instructions to translate. Any other is left to the interpreter. */
  readonly members: Set<Site>;
  /** The leader that each JMP or CALL leads to, if BANK is as expected. */
  readonly targets: Map<Site, Site>;
  readonly returns: Set<Site>;
}

export function traceFrom(start: Site, program: Program, leastRuns: number): Trace {
  const trace: Trace = {
    leaders: new Set([start]),
    members: new Set(),
    targets: new Map(),
    returns: new Set(),
  };
  const isWarm = (site: Site) => site.isCode && site.runs >= leastRuns;
  // A set's iterator also visits what is added on the way.
  for (const leader of trace.leaders) walk(leader, program, trace, isWarm);
  return trace;
}

/** Whether control can reach the next instruction, when no skip governs this one. */
export const fallsThrough = ({ instruction }: Site): boolean =>
  instruction.flow === "next" || instruction.flow === "skip";

function walk(leader: Site, program: Program, trace: Trace, isWarm: (site: Site) => boolean): void {
  const { leaders, members } = trace;
  let bank = Math.floor(leader.address / BANK_WORDS);
  let isGoverned = false;
  for (let site = leader, length = 0; site.isCode; site = program.at(site.end), length++) {
    if (!isGoverned) {
      const isFull = members.size >= MOST_INSTRUCTIONS;
      if (isFull) site.leadsToEntry = true;
      else if (length > 0 && (members.has(site) || length >= LONGEST_BLOCK)) leaders.add(site);
      if (isFull || (length > 0 && leaders.has(site))) return;
    }
    const { mnemonic, flow } = site.instruction;
    const next = program.at(site.end);
    const isMember = isWarm(site) && canTranslate(site, program);
    if (isMember) members.add(site);
    if (mnemonic === "BANK") bank = site.operand;
    if (isMember && site.instruction.operand === "address") {
      const target = program.at(bank * BANK_WORDS + site.operand);
      if (isWarm(target) && target.translation === undefined) {
        leaders.add(target);
        trace.targets.set(site, target);
      }
    }
    const resumesAtNext = flow === "call" || flow === "sleep" || (!isMember && flow === "next");
    if (resumesAtNext && isWarm(next)) {
      leaders.add(next);
      if (flow === "call") trace.returns.add(next);
    }
    if (!isWarm(site) || (!isMember && site.isSkip)) site.leadsToEntry = true;
    if (!isGoverned && !(isMember && fallsThrough(site))) return;
    isGoverned = site.isSkip;
  }
}

function canTranslate(site: Site, program: Program): boolean {
  const { mnemonic, flow } = site.instruction;
  if (site.probe !== undefined || site.isBreakpoint) return false;
  if (mnemonic === "IRET" || mnemonic === "LDPC" || flow === "sleep") return false;
  // The interpreter must be the one to step off the code, so that it knows which line to blame.
  const next = program.at(site.end);
  if (site.isSkip) return next.isCode && program.at(next.end).isCode;
  return flow !== "next" || next.isCode;
}
