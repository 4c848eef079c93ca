// The errors for a program that is too large: by how much, because of what, and what would help.

import { PAGE_NIBBLES, type Part, RAM_NIBBLES } from "../../chip/parts.ts";
import type { Diagnostics } from "../../lang/diagnostics.ts";
import { counted } from "../../lang/plain-text.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import type { DataBlock } from "../ir/ir.ts";
import type { MachineProgram } from "../machine/machine.ts";
import type { LinkSettings } from "./linked.ts";
import { declaredObjects, type Needs, smallestPartFor } from "./memory-map.ts";
import type { RamAllocation } from "./ram/allocate.ts";
import { isDataBlock, isSound } from "./rom/data.ts";
import { FLASH_BYTES } from "./rom/flash.ts";
import { sizeOf } from "./rom/items.ts";
import type { Layout } from "./write-assembly.ts";

const USERS_LISTED = 5;

interface User {
  name: string;
  size: number;
  span?: Span;
}

/** The sentence that lists the largest, and the place of the largest that the user wrote. */
function blame(users: User[], unit: string): { largest: string; span?: Span } {
  const sorted = users.toSorted((a, b) => b.size - a.size);
  const list = sorted
    .slice(0, USERS_LISTED)
    .map(({ name, size }) => `${name} (${counted(size, unit)})`);
  return {
    largest: `The largest ${list.length === 1 ? "user is" : "users are"} ${list.join(", ")}.`,
    span: sorted.find(({ span }) => span && !span.file.isLibrary)?.span,
  };
}

const startOf = (file: SourceFile): Span => ({ file, start: 0, end: 0 });

const TRY_RELEASE = "A `--release` build leaves out the checks, and is smaller.";

export function reportRam(
  program: MachineProgram,
  { layout, used }: RamAllocation,
  { entry, release }: LinkSettings,
  diagnostics: Diagnostics,
): void {
  const users = [...declaredObjects(program, layout)].map(([{ name, owner, span }, objects]) => ({
    name: owner ? `${name} in ${owner}` : name,
    size: [...objects].reduce((sum, object) => sum + object.size, 0),
    span,
  }));
  const unnamed = used - users.reduce((sum, { size }) => sum + size, 0);
  const temporaries = unnamed > 0 ? [{ name: "temporaries", size: unnamed }] : [];
  const { largest, span } = blame([...users, ...temporaries], "nibble");
  const problem =
    used > RAM_NIBBLES
      ? `The program needs ${counted(used, "nibble")} of RAM, ${counted(used - RAM_NIBBLES, "nibble")} more than the chip's ${RAM_NIBBLES}.`
      : `The program needs ${used} of the ${RAM_NIBBLES} nibbles of RAM, but its arrays cannot be packed into pages of ${PAGE_NIBBLES}.`;
  const help = [
    "Use shorter arrays and narrower types (u4 takes one nibble, u8 two, a plain number up to eight).",
    "An array that is never written goes into ROM, and the locals of different functions share RAM.",
    release ? "" : TRY_RELEASE,
  ];
  const where = span ?? startOf(entry);
  diagnostics.error("out-of-ram", where, `${problem} ${largest}`, help.join(" ").trim());
}

/** Reports whatever does not fit the ROM or the flash, and returns whether all does. */
export function checkRom(
  { code, data, flash }: Layout,
  needs: Needs,
  { entry, part, release, adviseOnSounds }: LinkSettings,
  diagnostics: Diagnostics,
): boolean {
  const report = (
    problem: string,
    users: User[],
    unit: string,
    help: (string | undefined)[],
  ): false => {
    const { largest, span } = blame(users, unit);
    const where = span ?? startOf(entry);
    diagnostics.error("out-of-rom", where, `${problem} ${largest}`, help.filter(Boolean).join(" "));
    return false;
  };
  const userOf = ({
    name,
    words,
    span,
  }: Pick<DataBlock, "name" | "span"> & { words: ArrayLike<unknown> }): User => ({
    name,
    size: words.length,
    span,
  });

  if (flash.end > FLASH_BYTES)
    return report(
      `The flash image needs ${counted(flash.end, "byte")}, ${counted(flash.end - FLASH_BYTES, "byte")} more than the chip can address.`,
      flash.blocks.map((placed) => userOf(placed.data)),
      "byte",
      ["Shorten the sounds, or lower their rate."],
    );
  if (needs.codeEnd <= part.codeWords && needs.romEnd <= part.romWords) return true;

  const functions = code.functions.map(({ fn, items }) => ({
    name: fn.kind === "reset" ? "the top-level code" : fn.name,
    size: items.reduce((sum, item) => sum + sizeOf(item), 0),
    span: fn.span,
  }));
  const otherPart = suggestPart(smallestPartFor(needs));
  if (needs.codeEnd > part.codeWords)
    return report(
      `The code is ${counted(needs.codeEnd - part.codeWords, "word")} too long: the ${part.name} runs code only from the first ${counted(part.codeWords, "word")} of ROM.`,
      functions,
      "word",
      [
        otherPart,
        release ? "" : TRY_RELEASE,
        "Narrower types, and loops or tables in place of repeated lines, make less code.",
      ],
    );

  const excess = needs.romEnd - part.romWords;
  const blocks = data.rom.map((placed) => placed.data);
  const sounds = blocks.filter(isDataBlock).filter(isSound);
  const aboutSound = [
    adviseOnSounds?.(sounds, excess) ?? "Shorten the sounds, or give them a lower `rate`.",
    part.hasFlash ? 'A voice with `storage: "flash"` takes no ROM.' : "",
  ];
  return report(
    `The program needs ${counted(needs.romEnd, "word")} of ROM, ${counted(excess, "word")} more than the ${part.name} has.`,
    [...functions, ...blocks.map(userOf)],
    "word",
    [
      ...(sounds.length > 0 ? aboutSound : ["Use shorter tables, or narrower elements."]),
      otherPart,
    ],
  );
}

function suggestPart(part: Part | undefined): string | undefined {
  return part && `The ${part.name} would hold it.`;
}
