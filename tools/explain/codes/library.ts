import type { CodeEntry } from "../code-entry.ts";

export const LIBRARY_CODES: readonly CodeEntry[] = [
  {
    code: "no-such-pin",
    kind: "error",
    title: "The part does not have this pin",
    reason:
      "Every port has pins 0 to 3. The NY6A has ports A and B, the NY6B has A to D, and the NY6C " +
      "has A to F.",
    wrong: { source: `configure({ chip: "NY6A" });\nport.C.pin(0).write(true);\n` },
    mended: { source: `configure({ chip: "NY6A" });\nport.B.pin(0).write(true);\n` },
  },
  {
    code: "pin-conflict",
    kind: "warning",
    title: "One pin is used for two things",
    reason:
      "A pin is wired to one thing. A lamp on a button's pin makes that pin an output, and the " +
      "button then reads the lamp instead of the finger.",
    wrong: {
      source: `const key = button(port.A.pin(0));\nconst lamp = led(port.A.pin(0));\nkey.onPress(() => lamp.toggle());\n`,
    },
    mended: {
      source: `const key = button(port.A.pin(0));\nconst lamp = led(port.A.pin(1));\nkey.onPress(() => lamp.toggle());\n`,
    },
  },
  {
    code: "timer-conflict",
    kind: "warning",
    title: "The 8-bit timer is used for two things",
    reason:
      "The chip has one programmable timer. Serial output and the infrared sender each set it up " +
      "for their own timing, and stop it afterwards. onTimer, delay and the base-timer interrupts " +
      "do not use it.",
    wrong: {
      source: `const line = serial(port.B.pin(0));\nonInterrupt("timer", () => port.B.pin(1).toggle());\nline.write(65);\n`,
    },
    mended: {
      source: `const line = serial(port.B.pin(0));\nonTimer(5, () => port.B.pin(1).toggle());\nline.write(65);\n`,
    },
  },
  {
    code: "bad-option",
    kind: "error",
    title: "The library cannot work with this setting",
    reason:
      "Periods, rates and the sizes of parts are fixed when the program is built, and each has " +
      "limits that come from the chip. The message gives them.",
    wrong: { source: `onTimer(0, () => port.B.pin(0).toggle());\n` },
    mended: { source: `onTimer(100, () => port.B.pin(0).toggle());\n` },
  },
  {
    code: "bad-argument",
    kind: "fault",
    title: "The library was asked for something impossible",
    reason:
      "A value that is only known at run time, or the moment of the call, is one that the " +
      "function cannot serve. A release build does not check, and goes on with a useless result.",
    wrong: { source: `const choices = port.A.read() ^ 15;\nconsole.log(random(choices));\n` },
    mended: { source: `const choices = port.A.read() ^ 15;\nconsole.log(random(choices + 1));\n` },
  },
];
