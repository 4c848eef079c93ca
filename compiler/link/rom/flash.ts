import type { DataBlock } from "../../ir/ir.ts";
import { alignUp } from "./items.ts";

/** What SPR's 24 bits can address. */
export const FLASH_BYTES = 2 ** 24;
const ERASED = 0xff;

export interface FlashLayout {
  blocks: { data: DataBlock; address: number }[];
  end: number;
}

export function placeInFlash(blocks: DataBlock[]): FlashLayout {
  const layout: FlashLayout = { blocks: [], end: 0 };
  for (const data of blocks) {
    const address = alignUp(layout.end, data.alignment);
    layout.blocks.push({ data, address });
    layout.end = address + data.words.length;
  }
  return layout;
}

export function flashImage({ blocks, end }: FlashLayout): Uint8Array {
  const image = new Uint8Array(end).fill(ERASED);
  for (const { data, address } of blocks) image.set(data.words, address);
  return image;
}
