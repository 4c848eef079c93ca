// The breakpoints that the client has asked for. They outlast a build, and are placed anew in each.
import { isDeepStrictEqual } from "node:util";
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { AddressBreakpoint, Breakpoint } from "../../runtime/debug/breakpoints.ts";
import type { Rule } from "../../runtime/debug/trigger.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import type { Session } from "../../runtime/session.ts";
import { inputHelp } from "../host/input-help.ts";
import { follow } from "../live/simulator.ts";
import { type Sources, textOnDisk } from "./sources.ts";

type Site =
  /** `text` is the file as it was when the client named this line of it. */
  | {
      readonly source: DebugProtocol.Source;
      readonly line: number;
      readonly text: string | undefined;
    }
  | { readonly address: number }
  | { readonly variable: string };

interface Wanted {
  readonly site: Site;
  readonly rule: Rule;
  /** What the client has been told of it. */
  state: DebugProtocol.Breakpoint;
}

type Asked = Pick<DebugProtocol.SourceBreakpoint, "condition" | "hitCondition" | "logMessage">;

const refusal = (error: InputError) => ({
  verified: false,
  message: `${error.message} ${inputHelp(error)}`,
});

export class ClientBreakpoints {
  /** Each request replaces one group: a file's breakpoints, those on instructions, or those on data. */
  private readonly groups = new Map<string, Wanted[]>();
  private lastId = 0;

  setInSource(
    source: DebugProtocol.Source,
    asked: readonly DebugProtocol.SourceBreakpoint[],
  ): Wanted[] {
    const text = source.path && !source.sourceReference ? textOnDisk(source.path) : undefined;
    return this.set(`file ${source.sourceReference || source.path}`, asked, ({ line }) => ({
      source,
      line,
      text,
    }));
  }

  setOnInstructions(asked: readonly DebugProtocol.InstructionBreakpoint[]): Wanted[] {
    return this.set("instructions", asked, (each) => ({
      address: Number(each.instructionReference) + (each.offset ?? 0),
    }));
  }

  setOnData(asked: readonly DebugProtocol.DataBreakpoint[]): Wanted[] {
    return this.set("data", asked, ({ dataId }) => ({ variable: dataId }));
  }

  /** Makes the session's breakpoints and watches these. Gives those whose state has changed. */
  place(session: Session, sources: Sources): DebugProtocol.Breakpoint[] {
    const all = [...this.groups.values()].flat();
    const states = new Map<Wanted, Omit<DebugProtocol.Breakpoint, "id">>();
    const inCode = new Map<Wanted, Breakpoint | AddressBreakpoint>();
    const watched = all.flatMap(({ site }) => ("variable" in site ? site.variable : []));
    for (const name of session.watches.names)
      if (!watched.includes(name)) session.watches.remove(name);
    for (const wanted of all) {
      const { site, rule } = wanted;
      try {
        if ("variable" in site) watch(session, site.variable, rule);
        else inCode.set(wanted, { ...("address" in site ? site : inBuild(site, sources)), rule });
        states.set(wanted, { verified: true });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        states.set(wanted, refusal(error));
      }
    }
    const outcomes = session.breakpoints.replaceAll([...inCode.values()]);
    [...inCode.keys()].forEach((wanted, at) => {
      const outcome = outcomes[at];
      if (outcome instanceof InputError) states.set(wanted, refusal(outcome));
      else if (outcome) {
        const { source, line } = sources.show(outcome);
        states.set(wanted, { verified: true, line: source.path ? line : wanted.state.line });
      }
    });
    return all.flatMap((wanted) => {
      const old = wanted.state;
      wanted.state = { id: old.id, line: old.line, ...states.get(wanted)! };
      return JSON.stringify(old) === JSON.stringify(wanted.state) ? [] : [wanted.state];
    });
  }

  private set<Each extends Asked>(
    group: string,
    asked: readonly Each[],
    siteOf: (each: Each) => Site,
  ): Wanted[] {
    const wanted = asked.map((each): Wanted => {
      const site = siteOf(each);
      const line = "line" in site ? site.line : undefined;
      const rule = { condition: each.condition, hits: each.hitCondition, log: each.logMessage };
      return { site, rule, state: { id: ++this.lastId, line, verified: false, reason: "pending" } };
    });
    this.groups.set(group, wanted);
    return wanted;
  }
}

/** One that is there already keeps its count of hits. Throws an InputError. */
function watch({ watches }: Session, name: string, rule: Rule): void {
  if (isDeepStrictEqual(watches.ruleOf(name), rule)) return;
  watches.remove(name);
  watches.add(name, rule);
}

/** Throws an InputError. */
function inBuild(
  { source, line: asked, text }: Extract<Site, { line: number }>,
  sources: Sources,
): Breakpoint {
  const file = sources.fileOf(source);
  if (!file)
    throw new InputError("The program has no code from this file.", "Choose a line that runs.");
  const at = { file: file.path, line: asked - sources.lineShift };
  const line = follow(at, text, file.text);
  if (line !== undefined) return { ...at, line };
  throw new InputError(
    "This statement is not in the program that is running.",
    "Restart, to build it again.",
  );
}
