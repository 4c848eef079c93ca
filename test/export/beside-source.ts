// Plays a program and its export in the same way.
import { CLOCK_HZ } from "../../chip/parts.ts";
import { runFirmware } from "../../runtime/run.ts";
import { exportProgram } from "../../tools/export/export-program.ts";
import { diskCache } from "../../tools/host/disk-cache.ts";
import { loadProgram } from "../../tools/host/load.ts";
import { memoryFiles } from "../../tools/host/memory-files.ts";
import { NodeFiles } from "../../tools/host/node-files.ts";
import { calmPlay } from "../../tools/stress/battery.ts";
import { controlsOf } from "../../tools/stress/controls.ts";
import { Dice } from "../../tools/stress/dice.ts";
import { Rig } from "../../tools/stress/rig.ts";
import { Toddler } from "../../tools/stress/toddler.ts";

/** Gives what each did, and the diagnostics of the export's assembly. */
export async function playBoth(path: string, seconds: number) {
  const soundCache = diskCache();
  const source = (await loadProgram(path, { files: new NodeFiles(), release: true, soundCache }))
    .program!;
  const written = exportProgram(source).files.map((file) => [file.path, file.bytes]);
  const files = memoryFiles(Object.fromEntries(written));
  const { program, diagnostics } = await loadProgram("main.asm", { files, soundCache });

  const controls = controlsOf(source, []);
  const { inputs } = calmPlay(
    new Toddler(controls, new Dice(1)),
    new Rig(source),
    controls.receivers,
  );
  const behaviourOf = (firmware: typeof source) => {
    // The export has no parts of its own, so it is put on its source's board.
    const debugInfo = { ...firmware.debugInfo!, parts: source.debugInfo!.parts, regions: [] };
    const run = runFirmware({ ...firmware, debugInfo }, { inputs, cycles: seconds * CLOCK_HZ });
    const sounds = run.sounds.map(({ cycle, channel, event }) => ({ cycle, channel, event }));
    return { pins: run.pins, faults: run.faults, sounds };
  };
  return { diagnostics, expected: behaviourOf(source), exported: program && behaviourOf(program) };
}
