import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import type { Command } from "commander";
import { printable } from "../../../lang/plain-text.ts";
import { statOf } from "../../host/node-files.ts";
import { builtFile } from "../editor-tools.ts";
import { examples } from "../options.ts";
import { EXIT, Failure, type Terminal } from "../terminal.ts";

/** The last is where macOS has the command when it is not on the PATH. */
const EDITORS = [
  "code",
  "code-insiders",
  "codium",
  "code-server",
  "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code",
];
const IS_WINDOWS = process.platform === "win32";

export function define(command: Command, terminal: Terminal): void {
  command
    .option("--editor <command>", "the editor's command (default: code, or a relative of it)")
    .option("--path", "print where the extension's .vsix file is, and install nothing")
    .addHelpText("after", examples("ny6 vscode", "ny6 vscode --editor codium"))
    .action((flags: { editor?: string; path?: boolean }) => {
      const vsix = builtFile("ny6.vsix");
      if (flags.path) return terminal.print(vsix);
      install(vsix, flags.editor);
      terminal.print("Installed the ny6 extension. Open a toy's main file and press F5.");
    });
}

function install(vsix: string, named: string | undefined): void {
  const byHand = `In the editor, run "Extensions: Install from VSIX..." and choose ${vsix}.`;
  const editor = (named === undefined ? EDITORS : [named]).map(findCommand).find(Boolean);
  if (!editor)
    throw new Failure(
      EXIT.wrongProgram,
      `Cannot find the command \`${named ?? EDITORS[0]}\`.`,
      `Name yours with \`--editor\`. Or: ${byHand}`,
    );
  const words = [editor, "--install-extension", vsix, "--force"];
  // On Windows the command is a batch file, which only the shell can run.
  const { status, stdout, stderr, error } = IS_WINDOWS
    ? spawnSync(words.map((word) => `"${word}"`).join(" "), { shell: true, encoding: "utf8" })
    : spawnSync(editor, words.slice(1), { encoding: "utf8" });
  if (status === 0) return;
  const said = printable(error?.message ?? (stderr || stdout).trim().replace(/\s+/g, " "));
  throw new Failure(EXIT.wrongProgram, `${editor} did not install the extension: ${said}`, byHand);
}

function findCommand(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const places = /[/\\]/.test(name) ? [name] : folders.map((folder) => join(folder, name));
  const endings = IS_WINDOWS ? [".cmd", ".exe", ""] : [""];
  return places
    .flatMap((place) => endings.map((ending) => place + ending))
    .find((path) => statOf(path)?.isFile());
}
