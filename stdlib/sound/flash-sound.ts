// Channel 0's way to the SPI flash.
import { chip, header, linkNumber } from "../intrinsics";
import { switchOn } from "../registers";
import { SPIC, wireFlash } from "../spi";

export const usesFlashSound = linkNumber("or");

export function linkFlashSound(): void {
  wireFlash();
  usesFlashSound.include(1);
}

/** Channel 0's next sound is in the ROM. */
export function leaveFlash(): void {
  // The sound that is playing must not read on from the new place.
  chip.run("STOP", 0);
  chip.write(SPIC, 0);
}

export function aimAtFlash(address: u24): void {
  switchOn(header("SPIV"), header("SPIV_REGULATOR"));
  chip.run("LDSPRH", undefined, address >> 12);
  chip.run("LDSPRL", undefined, address & 0xfff);
  chip.write(SPIC, header("SPIC_ON") | header("SPIC_PLAY"));
}
