import { expect, test } from "vitest";
import { BITS, SFR } from "../../chip/registers.ts";
import { runFirmware } from "../../runtime/run.ts";
import { FunctionBuilder, linkOrThrow, literal, nibble, register } from "./machine-builder.ts";

test("an interrupt that comes while another page is selected reaches its own", () => {
  const onPage = (page) => nibble(`on_${page}`, { fixedAt: page * 64 + 0x20 });
  const [first, second] = [onPage(0), onPage(1)];
  const interrupt = new FunctionBuilder("interrupt", "interrupt").set(first, 9);
  interrupt.emit("MVLA", literal(0)).emit("MVAT", register(SFR.INTF0));
  const main = new FunctionBuilder("main", "reset").set(first, 1).set(second, 2);
  main.emit("MVLA", literal(BITS.INT0_256US)).emit("MVAT", register(SFR.INT0)).emit("SEI");
  main.pad(600).log(first).log(second);
  const { log } = runFirmware(linkOrThrow({ reset: main.halt(), interrupt: interrupt.fn }));
  expect(log.map(({ text }) => text)).toEqual(["9", "2"]);
});
