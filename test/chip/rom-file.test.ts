import { expect, test } from "vitest";
import { crc32 } from "../../chip/checksum.ts";
import { readRom, RomFileError, writeRom } from "../../chip/rom-file.ts";
import { assembleText } from "../support/assemble.ts";

const { rom } = assembleText(`
;ny6: chip=NY6B035A watchdog=off pull.B2=strong drive.a1=large seedRam=0x48
;ny6: flash="故事 1.flash" checksum=0x12345678
  JMP go
  ORG 0x400
go: HALT
  DW 1, 0x3FF
  ORG 0x10000
  DW 7
`);

test("the checksum is the standard CRC-32", () => {
  expect(crc32(new TextEncoder().encode("123456789"))).toBe(0xcbf43926);
});

test("a ROM comes back from its file as it was", () => {
  expect(readRom(writeRom(rom))).toEqual(rom);
  expect(rom.options).toMatchObject({ watchdog: false, seedRam: [0x48] });
  expect([rom.options.pull[6], rom.options.drive[1]]).toEqual(["strong", "large"]);
  expect(rom.flash).toEqual({ name: "故事 1.flash", checksum: 0x12345678 });
});

test("a file with any bit changed, or cut anywhere, is refused", () => {
  const bytes = writeRom(rom);
  for (let at = 0; at < bytes.length; at++) {
    expect(() => readRom(bytes.with(at, bytes[at] ^ (1 << (at % 8))))).toThrow(RomFileError);
    expect(() => readRom(bytes.subarray(0, at))).toThrow(RomFileError);
  }
});

test("a newer format and a foreign file are told apart from damage", () => {
  expect(() => readRom(writeRom(rom).with(6, 2))).toThrow(/format 2.*newer/);
  expect(() => readRom(new TextEncoder().encode("RIFF....NQST"))).toThrow(/not a ROM/);
});
