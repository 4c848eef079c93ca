import { basename } from "node:path";
import * as vscode from "vscode";
import { withCommas } from "../../lang/plain-text.ts";
import type { UsageParams } from "../lsp/protocol.ts";

/** From this share of the ROM or the RAM on, the item has the colour of a warning. */
const NEARLY_FULL = 0.9;

/** The ROM and RAM of the program that the active file is part of. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "ny6.usage",
    vscode.StatusBarAlignment.Right,
    200,
  );
  /** By main file, the latest last. */
  private readonly programs = new Map<string, UsageParams>();

  constructor() {
    this.item.name = "ny6: ROM and RAM";
  }

  note(params: UsageParams): void {
    this.programs.delete(params.program);
    this.programs.set(params.program, params);
  }

  /** Gives whether the file is part of any program. */
  show(file: vscode.Uri | undefined): boolean {
    const { item } = this;
    const isIt = (uri: string) => vscode.Uri.parse(uri).fsPath === file?.fsPath;
    const all = [...this.programs.values()];
    const found =
      all.find(({ program }) => isIt(program)) ?? all.findLast(({ files }) => files.some(isIt));
    if (!found) {
      item.hide();
      return false;
    }
    const name = basename(vscode.Uri.parse(found.program).fsPath);
    Object.assign(item, found.usage ? describe(name, found.usage) : describeFailure(name));
    item.show();
    return true;
  }

  dispose(): void {
    this.item.dispose();
  }
}

type Look = Pick<vscode.StatusBarItem, "text" | "tooltip" | "command" | "backgroundColor">;

function describe(
  name: string,
  { chip, rom, ram, stack }: NonNullable<UsageParams["usage"]>,
): Look {
  const words = rom.code + rom.tables + rom.sound;
  const percent = (100 * words) / rom.size;
  const isNearlyFull = Math.max(words / rom.size, ram.used / ram.size) >= NEARLY_FULL;
  return {
    text: `$(chip) ROM ${withCommas(words)} (${percent < 0.1 ? "<0.1" : percent.toFixed(1)}%) · RAM ${ram.used}/${ram.size}`,
    tooltip: [
      `${name} on the ${chip}`,
      `ROM: ${withCommas(words)} of ${withCommas(rom.size)} words (code ${withCommas(rom.code)}, tables ${withCommas(rom.tables)}, sound ${withCommas(rom.sound)})`,
      `RAM: ${ram.used} of ${ram.size} nibbles`,
      `Stack: ${stack.used} of ${stack.size} slots`,
    ].join("\n"),
    command: undefined,
    backgroundColor: isNearlyFull
      ? new vscode.ThemeColor("statusBarItem.warningBackground")
      : undefined,
  };
}

const describeFailure = (name: string): Look => ({
  text: "$(chip) not built",
  tooltip: `${name} has errors.`,
  command: "workbench.actions.view.problems",
  backgroundColor: undefined,
});
