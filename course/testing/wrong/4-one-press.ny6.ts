import { lamp, press } from "./toy.ny6.ts";

assert(!lamp.isOn(), "dark at first");
press();
assert(lamp.isOn(), "lit by a press");
await delay(950);
assert(lamp.isOn(), "still lit just before 1 s");
await delay(100);
assert(!lamp.isOn(), "dark just after 1 s");
