import { Command, CommanderError } from "commander";
import type { Diagnostic } from "../../lang/diagnostics.ts";
import packageJson from "../../package.json" with { type: "json" };
import { sentence } from "../../lang/plain-text.ts";
import { OutputError } from "../host/write-files.ts";
import { COMMANDS } from "./commands.ts";
import { examples } from "./options.ts";
import { EXIT, Failure, type Streams, Terminal } from "./terminal.ts";

/** Runs `ny6` with these arguments, and returns its exit status. */
export async function runCommandLine(args: readonly string[], streams: Streams): Promise<number> {
  const isHelp = args[0] === "help" || args.includes("--help") || args.includes("-h");
  const terminal = new Terminal(streams, args.includes("--json") && !isHelp);
  try {
    const program = await defineProgram(args, streams, terminal);
    await program.parseAsync(args.length > 0 ? args : ["--help"], { from: "user" });
  } catch (error) {
    const { status, diagnostic } = explain(error, args);
    terminal.status = status;
    if (diagnostic) terminal.report([diagnostic]);
    if (diagnostic && terminal.isJson) terminal.show([diagnostic]);
  }
  return terminal.finish();
}

async function defineProgram(
  args: readonly string[],
  streams: Streams,
  terminal: Terminal,
): Promise<Command> {
  const program = new Command("ny6")
    .description(packageJson.description)
    .version(packageJson.version)
    .exitOverride()
    .configureOutput({
      writeOut: streams.write,
      writeErr: streams.writeError,
      outputError: () => {},
    })
    .addHelpText(
      "after",
      examples(
        "ny6 init toy",
        "ny6 sim toy/main.ny6.ts",
        "ny6 run toy/main.ny6.ts --press bell@100ms --wav out.wav",
        "ny6 run --help",
      ),
    );
  const asked = args.find((arg) => !arg.startsWith("-") && arg !== "help");
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === asked) (await load()).define(command, terminal);
  }
  return program;
}

function explain(
  error: unknown,
  args: readonly string[],
): { status: number; diagnostic?: Diagnostic } {
  const failed = (status: number, code: string, message: string, help?: string) => ({
    status,
    diagnostic: message ? { severity: "error" as const, code, message, help } : undefined,
  });
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return { status: EXIT.fine };
    const [message, suggestion] = error.message.replace(/^error: /, "").split("\n");
    const command = COMMANDS.some(([name]) => name === args[0]) ? `ny6 ${args[0]}` : "ny6";
    const help = suggestion?.slice(1, -1) ?? `See \`${command} --help\`.`;
    return failed(EXIT.wrongCommandLine, "command-line", sentence(withBackticks(message)), help);
  }
  if (error instanceof Failure) {
    const code = error.status === EXIT.wrongCommandLine ? "command-line" : "unreadable-file";
    return failed(error.status, code, error.message, error.help);
  }
  if (error instanceof OutputError)
    return failed(EXIT.wrongProgram, "unwritable-file", error.message, error.help);
  const detail =
    error instanceof Error
      ? (process.env.NY6_DEBUG && error.stack) || error.message
      : String(error);
  const help =
    "This is a fault in ny6, not in your program. `NY6_DEBUG=1` shows where; please report it.";
  return failed(EXIT.wrongProgram, "internal-error", `ny6 failed: ${detail}`, help);
}

/** Commander quotes code with apostrophes. */
const withBackticks = (message: string): string =>
  message.replace(/(?<= )'(.*?)'(?=[ .]|$)/g, "`$1`");
