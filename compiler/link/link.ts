// From instructions without addresses to a ROM. The passes, in order.

import { crc32 } from "../../chip/checksum.ts";
import type { MaskOptions } from "../../chip/mask-options.ts";
import { RAM_NIBBLES, STACK_SLOTS } from "../../chip/parts.ts";
import type { Diagnostics } from "../../lang/diagnostics.ts";
import { assembleStatements } from "../assembler/assemble.ts";
import type { MachineProgram } from "../machine/machine.ts";
import { Passes } from "../passes.ts";
import { type Code, gatherCode } from "./code.ts";
import { describeBuild } from "./debug-info.ts";
import { checkRom, reportRam } from "./does-not-fit.ts";
import { saveRegistersInInterrupt } from "./interrupt.ts";
import type { Linked, LinkSettings, RomEntry } from "./linked.ts";
import { mapRam, mapRom, portsNeeded, smallestPartFor } from "./memory-map.ts";
import { insertPageSwitches } from "./page-switches.ts";
import { allocateRam } from "./ram/allocate.ts";
import { dropIdleCopies } from "./ram/copies.ts";
import { nibblesOf, type RamLayout } from "./ram/layout.ts";
import { placeCode } from "./rom/banks.ts";
import { codeStart, type Data, findAddressed, isBlock, isInFlash, placeData } from "./rom/data.ts";
import { flashImage, placeInFlash } from "./rom/flash.ts";
import { flatten } from "./rom/flatten.ts";
import { fitStack } from "./stack.ts";
import { verifyCode, verifyPages, verifyRam, verifyStack, verifyWatchdog } from "./verify.ts";
import { serveWatchdog } from "./watchdog.ts";
import { type Layout, writeAssembly } from "./write-assembly.ts";

const DEFAULT_FLASH_NAME = "flash.bin";

/** Changes `program` in place. Returns undefined after reporting that it does not fit. */
export function link(
  program: MachineProgram,
  settings: LinkSettings,
  diagnostics: Diagnostics,
  passes: Passes = new Passes(),
): Linked | undefined {
  const { entry, part, parts, release, flashName = DEFAULT_FLASH_NAME } = settings;
  const { dataPointers } = program;
  const code = passes.require("gather-code", () => gatherCode(program), verifyCode);
  const verifier = (): string[] => verifyCode(code);
  const stack = passes.require(
    "fit-stack",
    () => fitStack(code, dataPointers, release),
    ({ used }) => [...verifier(), ...verifyStack(code, dataPointers, used)],
  );
  passes.require("save-registers", () => saveRegistersInInterrupt(code), verifier);

  const allocation = passes.require(
    "allocate-ram",
    () => allocateRam(code),
    ({ fits, layout }) => (fits ? verifyRam(code, layout) : []),
  );
  if (!allocation.fits) {
    reportRam(program, allocation, settings, diagnostics);
    return undefined;
  }
  const ram = allocation.layout;
  passes.attempt("drop-idle-copies", () => dropIdleCopies(code, ram), verifier);
  passes.require(
    "switch-pages",
    () => insertPageSwitches(code, ram),
    () => [...verifier(), ...verifyPages(code, ram)],
  );
  if (settings.options.watchdog)
    passes.require(
      "serve-watchdog",
      () => serveWatchdog(code),
      () => [...verifier(), ...verifyWatchdog(code)],
    );

  const layout = passes.require("lay-out-rom", () => layOutRom(code, ram, part.romWords));
  const needs = { codeEnd: layout.codeEnd, romEnd: layout.data.end, ...portsNeeded(code, parts) };
  if (!checkRom(layout, needs, settings, diagnostics)) return undefined;

  const flash = layout.flash.blocks.length > 0 ? flashImage(layout.flash) : undefined;
  const written = writeAssembly(layout, entry, {
    kind: "target",
    part,
    options: withSeededRam(settings.options, ram),
    flash: flash && { name: flashName, checksum: crc32(flash) },
  });
  const assembly = assembleStatements(written.statements, diagnostics);
  if (!assembly) return undefined;

  const { instructions } = written;
  const regions = mapRom(layout, instructions, assembly);
  const words = (kind: RomEntry["kind"]): number =>
    regions.reduce(
      (sum, entry) => sum + (entry.kind === kind && !entry.inFlash ? entry.words : 0),
      0,
    );
  return {
    ...written,
    rom: assembly.rom,
    flash,
    addresses: assembly.addresses,
    debugInfo: describeBuild({ entry, program, ram, assembly, instructions, regions, parts }),
    usage: {
      rom: {
        code: words("code"),
        tables: words("table"),
        sound: words("sound"),
        size: part.romWords,
      },
      ram: { used: allocation.used, size: RAM_NIBBLES },
      stack: { used: stack.used, size: STACK_SLOTS },
    },
    map: {
      ...mapRam(program, ram),
      rom: regions,
      stack,
      smallestPart: smallestPartFor(needs) ?? part,
    },
  };
}

function layOutRom(code: Code, ram: RamLayout, romWords: number): Layout {
  const addressed = findAddressed(code);
  const targets = [...addressed];
  const data = targets.filter((target): target is Data => !isBlock(target) && !isInFlash(target));
  const flat = flatten(code, addressed);
  const start = codeStart(data);
  const placed = placeCode(flat.functions, start);
  return {
    ram,
    code: flat,
    codeStart: start,
    codeEnd: placed.end,
    data: placeData(data, placed, romWords),
    flash: placeInFlash(targets.filter(isInFlash)),
  };
}

/** Tells the emulator which nibbles are read on purpose before they are written. */
function withSeededRam(options: MaskOptions, ram: RamLayout): MaskOptions {
  const seeded = [...ram.addresses.keys()]
    .filter((object) => object.uninitialised)
    .flatMap((object) => nibblesOf(ram, object));
  return {
    ...options,
    seedRam: [...new Set([...options.seedRam, ...seeded])].sort((a, b) => a - b),
  };
}
