import type { LoadedProgram } from "../host/load.ts";
import { programText } from "../host/program-text.ts";
import { type Terminal, usageFailure } from "./terminal.ts";

/** What --emit prints. */
export function printStage(program: LoadedProgram, name: string, terminal: Terminal): void {
  const stages = new Map(
    Object.entries({ ...program.build?.stages, asm: programText(program).assembly }),
  );
  const text = stages.get(name.toLowerCase());
  if (text === undefined)
    throw usageFailure(
      `There is no stage called ${name}.`,
      `This program's stages are ${[...stages.keys()].join(", ")}.`,
    );
  terminal.json({ emit: text });
  terminal.print(text);
}
