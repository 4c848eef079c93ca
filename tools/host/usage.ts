import { RAM_NIBBLES, STACK_SLOTS } from "../../chip/parts.ts";
import { romSegments, WORD_KIND } from "../../chip/rom.ts";
import { measureRom } from "../../compiler/assembler/measure.ts";
import type { Usage } from "../../compiler/link/linked.ts";
import type { LoadedProgram } from "./load.ts";

/** Exact for source. For assembly and ROM files, RAM and stack are what the instructions show. */
export function usageOf({ rom, debugInfo, build }: LoadedProgram): Usage {
  if (build) return build.usage;
  const total = (stretches: readonly { words: number }[]): number =>
    stretches.reduce((sum, { words }) => sum + words, 0);
  const segments = romSegments(rom);
  const code = total(segments.filter(({ kind }) => kind === WORD_KIND.code));
  const sound = total(
    debugInfo?.regions.filter(({ kind, inFlash }) => kind === "sound" && !inFlash) ?? [],
  );
  const { ramNibbles, stackSlots } = measureRom(rom);
  return {
    rom: { code, tables: total(segments) - code - sound, sound, size: rom.part.romWords },
    ram: { used: ramNibbles, size: RAM_NIBBLES },
    stack: { used: stackSlots, size: STACK_SLOTS },
  };
}
