import type { Command } from "commander";
import type { Terminal } from "./terminal.ts";

export interface CommandModule {
  /** Gives the command its arguments, options, examples and action. */
  define(command: Command, terminal: Terminal): void;
}

type Entry = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

/** In the order of --help. Only the command that is asked for is loaded. */
// prettier-ignore
export const COMMANDS: readonly Entry[] = [
  ["init", "make a new project that works at once", () => import("./commands/init.ts")],
  ["sim", "play with a toy in the terminal, and debug it", () => import("./commands/sim.ts")],
  ["run", "run a program without a screen, and report what it did", () => import("./commands/run.ts")],
  ["stress", "play with a toy at random, to find its faults before a mask is made", () => import("./commands/stress.ts")],
  ["build", "write the ROM, its assembly and a listing", () => import("./commands/build.ts")],
  ["check", "report a program's mistakes, and write nothing", () => import("./commands/check.ts")],
  ["disasm", "print a ROM as assembly", () => import("./commands/disasm.ts")],
  ["explain", "explain a program's code, a library name, an instruction or a diagnostic", () => import("./commands/explain.ts")],
  ["export", "write the files for the vendor's tools", () => import("./commands/export.ts")],
  ["learn", "a course on the language and the chip, which checks your answers", () => import("./commands/learn.ts")],
  ["web", "the playground in a browser: editor, toy, debugger and lessons", () => import("./commands/web.ts")],
  ["vscode", "install the VS Code extension", () => import("./commands/vscode.ts")],
  ["lsp", "the language server, for an editor", () => import("./commands/lsp.ts")],
  ["dap", "the debug adapter, for an editor", () => import("./commands/dap.ts")],
];
