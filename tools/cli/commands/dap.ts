import type { Command } from "commander";
import { serveEditor } from "../editor-tools.ts";
import { examples } from "../options.ts";

export function define(command: Command): void {
  command
    .option("--stdio", "speak on standard input and output, as it does without this")
    .addHelpText("after", "\nAn editor starts this. For VS Code, `ny6 vscode` sets it up.")
    .addHelpText("after", examples("ny6 dap"))
    .action(() => serveEditor("dap"));
}
