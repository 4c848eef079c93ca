// The SPI port, which has the flash on it and takes all of port B.
import { chip, fail, header, memo, target } from "./intrinsics";
import { port } from "./port";
import { isSet, switchOff, switchOn } from "./registers";
import { beforeSleep } from "./scheduler";

export const SPIC = header("SPIC");

/** Call it wherever the flash is used: it checks the part, claims the pins and saves power. */
export function wireFlash(): void {
  if (!target.hasFlash) {
    fail("bad-option", `The ${target.name} cannot use SPI flash.`, "Choose an NY6B or an NY6C.");
  }
  beforeSleep.add(powerDown);
  const bus = memo("the flash", () => ({}));
  port.B.pin(0).claim(bus, "the flash");
  port.B.pin(1).claim(bus, "the flash");
  port.B.pin(2).claim(bus, "the flash");
  port.B.pin(3).claim(bus, "the flash");
}

/** A voice that is paused goes on from where the flash is. */
function powerDown(): void {
  if (isSet(SPIC, header("SPIC_PLAY")) && chip.test("SP", 0)) return;
  chip.write(SPIC, 0);
  switchOff(header("SPIV"), header("SPIV_REGULATOR"));
}

export function select(): void {
  switchOn(header("SPIV"), header("SPIV_REGULATOR"));
  chip.write(SPIC, header("SPIC_ON"));
  chip.write(SPIC, header("SPIC_ON") | header("SPIC_SELECT"));
}

export function deselect(): void {
  switchOff(SPIC, header("SPIC_SELECT"));
}

export function exchange(byte: u8): u8 {
  chip.write(header("SPID0"), byte & 15);
  chip.write(header("SPID1"), byte >> 4);
  while (isSet(SPIC, header("SPIC_BUSY"))) {}
  return chip.read(header("SPID0")) | (chip.read(header("SPID1")) << 4);
}
