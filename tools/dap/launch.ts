// From a launch configuration to a program and its inputs.
import { dirname, resolve } from "node:path";
import { findPart, PARTS } from "../../chip/parts.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { readText } from "../../lang/text.ts";
import { InputError, quote } from "../../runtime/inputs/input.ts";
import { parseScenario, parseSeed } from "../../runtime/inputs/scenario.ts";
import type { MachineOptions } from "../../runtime/machine.ts";
import { diskCache } from "../host/disk-cache.ts";
import { loadProgram } from "../host/load.ts";
import { NodeFiles } from "../host/node-files.ts";
import { Rebuilder } from "../host/rebuilder.ts";
import type { LaunchArguments } from "./protocol.ts";

export class Launch {
  /** The paths in the build start from here. */
  readonly folder: string;
  readonly rebuilder: Rebuilder;

  /** Throws an InputError if the configuration is wrong. */
  constructor(readonly args: LaunchArguments) {
    const { program, release, chip } = args;
    if (typeof program !== "string" || program === "")
      throw new InputError(
        "The launch configuration has no `program`.",
        "Give it the main file's path.",
      );
    const part = chip === undefined ? undefined : findPart(String(chip));
    if (chip !== undefined && !part)
      throw new InputError(
        `${quote(String(chip))} is not a part.`,
        `The parts are ${PARTS.map(({ name }) => name).join(", ")}.`,
      );
    const path = this.pathOf(program);
    this.folder = dirname(path);
    const build = (files: NodeFiles) =>
      loadProgram(path, { files, release, part, soundCache: diskCache() });
    this.rebuilder = new Rebuilder([], build, this.folder);
  }

  /** Reads the scenario as it is now. Throws an InputError. */
  readInputs(): MachineOptions {
    const { scenario, seed: given } = this.args;
    const seed = given === undefined ? undefined : parseSeed(String(given));
    if (scenario === undefined) return { seed };
    const diagnostics = new Diagnostics();
    const file = readText(this.pathOf(String(scenario)), new NodeFiles(), diagnostics);
    if (!file)
      throw new InputError(
        diagnostics.all[0].message,
        "Check `scenario` in the launch configuration.",
      );
    const planned = parseScenario(file.text);
    return { seed: seed ?? planned.seed, inputs: planned.inputs };
  }

  private pathOf(written: string): string {
    return resolve(String(this.args.cwd ?? ""), written);
  }
}
