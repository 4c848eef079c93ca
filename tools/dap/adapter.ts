// `ny6 dap`: launches a program, keeps it running in real time, and carries out the client's requests.
import { DebugSession, Event, Response } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { counted } from "../../lang/plain-text.ts";
import type { LineStep } from "../../runtime/debug/line-steps.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import { inputHelp } from "../host/input-help.ts";
import { POLL_MS } from "../host/rebuilder.ts";
import { Driver, type ToChip } from "../live/driver.ts";
import { Ticker } from "../live/ticker.ts";
import { ClientBreakpoints } from "./client-breakpoints.ts";
import { type Client, Debuggee } from "./debuggee.ts";
import { Launch } from "./launch.ts";
import { type LaunchArguments, PANEL_COMMANDS, PANEL_MESSAGE, type ToPanel } from "./protocol.ts";
import { QUERIES } from "./queries.ts";
import { CHIP_THREAD } from "./threads.ts";

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsDataBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsDisassembleRequest: true,
  supportsReadMemoryRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
};

/** In the debug console, a line of a scenario without its time works the toy. */
const INPUT = /^\s*((press|release|drive|set|vdd)\s+[\p{ID_Continue}]|reset\s*$)/u;

/** Takes the request's arguments, and gives its response's body. */
type Handler = (args: never) => unknown;

export class Adapter extends DebugSession {
  private readonly breakpoints = new ClientBreakpoints();
  private readonly driver = new Driver({ now: () => performance.now() });
  private readonly ticker = new Ticker(
    this.driver,
    (frame) => frame && this.toPanel({ frame }),
    false,
  );
  private readonly outbox: Dap.Event[] = [];
  private launch: Launch | undefined;
  private debuggee: Debuggee | undefined;
  /** Requests are carried out in the order in which they came, so a breakpoint waits for the build. */
  private turn: Promise<unknown> = Promise.resolve();
  private isConfigured = false;
  private hasPanel = false;

  private readonly handlers: Readonly<Record<string, Handler>> = {
    launch: (args: LaunchArguments) => this.begin(new Launch(args)),
    restart: (args: { arguments?: LaunchArguments }) =>
      this.begin(new Launch(args.arguments ?? this.launch?.args ?? {})),
    configurationDone: () => {
      if (!this.isConfigured && this.debuggee) this.powerOn();
      this.isConfigured = true;
    },
    terminate: () => {
      this.debuggee?.sim.pacer.pause();
      this.post("terminated");
    },
    setBreakpoints: ({ source, breakpoints = [] }: Dap.SetBreakpointsArguments) =>
      this.placed(this.breakpoints.setInSource(source, breakpoints)),
    setInstructionBreakpoints: ({ breakpoints }: Dap.SetInstructionBreakpointsArguments) =>
      this.placed(this.breakpoints.setOnInstructions(breakpoints)),
    setDataBreakpoints: ({ breakpoints }: Dap.SetDataBreakpointsArguments) =>
      this.placed(this.breakpoints.setOnData(breakpoints)),
    // A fault always stops the chip, so there is nothing to choose.
    setExceptionBreakpoints: () => {},
    threads: () => ({
      threads: this.debuggee?.threads.list() ?? [{ id: CHIP_THREAD, name: "chip" }],
    }),
    continue: () => {
      this.act((debuggee) => debuggee.resume());
      return { allThreadsContinued: true };
    },
    pause: () => this.act((debuggee) => debuggee.pause()),
    next: (args: Dap.NextArguments) => this.step("over", args),
    stepIn: (args: Dap.StepInArguments) => this.step("into", args),
    stepOut: (args: Dap.StepOutArguments) => this.step("out", { ...args, granularity: "line" }),
    stepBack: ({ granularity }: Dap.StepBackArguments) =>
      this.act((debuggee) =>
        debuggee.stepBack(granularity === "instruction" ? granularity : "line"),
      ),
    reverseContinue: () => this.act((debuggee) => debuggee.runBack()),
    ...Object.fromEntries(
      Object.entries(QUERIES).map(([name, query]) => [
        name,
        (args: never) => query(this.current, args),
      ]),
    ),
    evaluate: (args: Dap.EvaluateArguments) => {
      if (args.context !== "repl" || !INPUT.test(args.expression))
        return QUERIES.evaluate(this.current, args);
      this.act(({ sim }) => sim.perform(args.expression.trim()));
      return { result: "", variablesReference: 0 };
    },
    [PANEL_MESSAGE]: (message: ToChip) => {
      this.hasPanel = true;
      if (PANEL_COMMANDS.includes(message.kind)) this.ticker.receive(message);
    },
  };

  constructor() {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
    setInterval(() => this.poll(), POLL_MS).unref();
  }

  protected override initializeRequest(response: Dap.InitializeResponse): void {
    this.sendResponse({ ...response, body: CAPABILITIES });
    this.post("initialized");
  }

  protected override dispatchRequest(request: Dap.Request): void {
    const { command, arguments: args } = request;
    // The library refuses a client that leaves out `pathFormat`, though the protocol allows that.
    if (command === "initialize" || command === "disconnect")
      return super.dispatchRequest({ ...request, arguments: { pathFormat: "path", ...args } });
    const response: Dap.Response = new Response(request);
    this.inTurn(async () => {
      try {
        if (!Object.hasOwn(this.handlers, command))
          throw new InputError(`ny6 does not support \`${command}\`.`, "");
        response.body = await this.handlers[command]((args ?? {}) as never);
      } catch (error) {
        const format = this.explain(error);
        const showUser = command === "launch" || command === "restart";
        Object.assign(response, {
          success: false,
          message: format,
          body: { error: { id: 1, format, showUser } },
        });
      }
      this.sendResponse(response);
    });
  }

  private inTurn(work: () => Promise<void>): void {
    this.turn = this.turn.then(work);
  }

  private explain(error: unknown): string {
    if (!(error instanceof InputError))
      return `ny6 failed: ${error instanceof Error ? error.message : String(error)}`;
    const where = error.line === undefined ? "" : `The scenario, line ${error.line}: `;
    return `${where}${error.message} ${inputHelp(error)}`.trim();
  }

  private get current(): Debuggee {
    if (this.debuggee) return this.debuggee;
    throw new InputError("No program is running.", "Launch one first.");
  }

  /** After a build that fails, the program that was running goes on. */
  private async begin(launch: Launch): Promise<void> {
    const inputs = launch.readInputs();
    const { program, diagnostics } = await launch.rebuilder.rebuild();
    for (const diagnostic of diagnostics) this.print(`${formatDiagnostic(diagnostic)}\n`, "stderr");
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (!program || this.debuggee) this.launch = launch;
    if (!program)
      throw new InputError(
        `The program has ${counted(errors.length, "error")}.`,
        errors[0].message,
      );
    const isRestart = this.debuggee !== undefined;
    this.debuggee = new Debuggee(program, launch.folder, inputs, this.client());
    this.driver.sim = this.debuggee.sim;
    this.launch = launch;
    this.placed([]);
    if (isRestart) this.post("continued", { threadId: CHIP_THREAD, allThreadsContinued: true });
    if (this.isConfigured) this.powerOn();
  }

  private powerOn(): void {
    const { fastest, stopOnEntry, noDebug } = this.launch!.args;
    this.act((debuggee) => {
      if (fastest) debuggee.sim.pacer.useFastest();
      if (stopOnEntry && !noDebug) debuggee.stopOnEntry();
      else debuggee.resume();
    });
  }

  private poll(): void {
    const { launch, debuggee } = this;
    debuggee?.tellNewWarnings();
    if (!debuggee || !launch?.args.watch || !launch.rebuilder.poll()) return;
    const rebuild = () =>
      this.begin(launch).then(
        () => this.print("Rebuilt and restarted.\n", "console"),
        (error: unknown) => this.print(`${this.explain(error)}\n`, "stderr"),
      );
    this.inTurn(rebuild);
  }

  /** Places all breakpoints. Gives the states of those just asked for, and tells of changes to the others. */
  private placed(asked: readonly { state: Dap.Breakpoint }[]): { breakpoints: Dap.Breakpoint[] } {
    const { debuggee } = this;
    const changed =
      debuggee && !this.launch?.args.noDebug
        ? this.breakpoints.place(debuggee.session, debuggee.sources)
        : [];
    const breakpoints = asked.map(({ state }) => state);
    for (const breakpoint of changed)
      if (!breakpoints.includes(breakpoint))
        this.post("breakpoint", { reason: "changed", breakpoint });
    return { breakpoints };
  }

  private act(action: (debuggee: Debuggee) => void): void {
    const { current } = this;
    this.ticker.act(() => action(current));
  }

  private step(kind: LineStep, { threadId, granularity }: Dap.NextArguments): void {
    this.act(({ sim, threads }) =>
      sim.step(granularity === "instruction" ? granularity : kind, threads.taskOf(threadId)),
    );
  }

  private client(): Client {
    const hasPanel = () => this.hasPanel;
    return {
      firstLine: this.convertDebuggerLineToClient(1),
      firstColumn: this.convertDebuggerColumnToClient(1),
      print: (text, category) => this.print(text, category),
      stopped: (body) => this.post("stopped", body),
      sound: {
        get isAvailable() {
          return hasPanel();
        },
        write: (samples) => {
          if (samples.some((sample) => sample !== 0))
            this.toPanel({
              samples: Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength).toString(
                "base64",
              ),
            });
        },
      },
    };
  }

  private toPanel(message: ToPanel): void {
    this.post(PANEL_MESSAGE, message);
  }

  /** A busy log goes in one event, not in thousands. */
  private print(output: string, category: string): void {
    const last = this.outbox.at(-1);
    if (last?.event === "output" && last.body.category === category) last.body.output += output;
    else this.post("output", { category, output });
  }

  /** An event goes after the response to the request that caused it, as the protocol requires. */
  private post(event: string, body?: object): void {
    if (this.outbox.push(new Event(event, body)) > 1) return;
    setImmediate(() => this.outbox.splice(0).forEach((each) => this.sendEvent(each)));
  }
}
