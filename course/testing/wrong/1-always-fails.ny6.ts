import { lamp, press } from "./toy.ny6.ts";

assert(lamp.isOn());
