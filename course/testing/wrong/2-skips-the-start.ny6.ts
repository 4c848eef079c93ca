import { lamp, press } from "./toy.ny6.ts";

press();
assert(lamp.isOn(), "lit by a press");
await delay(950);
assert(lamp.isOn(), "still lit just before 1 s");
await delay(100);
assert(!lamp.isOn(), "dark just after 1 s");

press();
await delay(600);
press();
await delay(600);
assert(lamp.isOn(), "a second press starts the second afresh");
