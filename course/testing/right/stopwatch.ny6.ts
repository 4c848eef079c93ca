import { lamp, press } from "./toy.ny6.ts";

const watch = stopwatch();

assert(!lamp.isOn(), "dark at first");
press();
assert(lamp.isOn());
await delay(300);
press();
watch.start();
await until(() => !lamp.isOn(), 2000);
assert(watch.ms() > 980 && watch.ms() < 1020);
watch.stop();
