import { lamp, press } from "./toy.ny6.ts";

assert(!lamp.isOn(), "dark at first");
press();
assert(lamp.isOn(), "lit by a press");
await delay(500);
assert(lamp.isOn(), "still lit just before 1 s");
await delay(1000);
assert(!lamp.isOn(), "dark just after 1 s");

press();
await delay(600);
press();
await delay(600);
assert(lamp.isOn(), "a second press starts the second afresh");
