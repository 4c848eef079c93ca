import { lamp, press } from "./toy.ny6.ts";

press();
await delay(500);
assert(lamp.isOn(), "lit half a second after a press");
