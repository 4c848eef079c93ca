import { lamp, press } from "./toy.ny6.ts";

assert(!lamp.isOn(), "dark at first");
press();
assert(lamp.isOn());
await delay(500);
press();
await delay(960);
assert(lamp.isOn());
await delay(80);
assert(!lamp.isOn());
