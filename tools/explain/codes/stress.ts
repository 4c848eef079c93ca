import type { CodeEntry, Example } from "../code-entry.ts";

/** The findings of `ny6 stress` that are no fault of the emulator's. */
export const STRESS_CODES: readonly CodeEntry[] = [
  {
    code: "left-on",
    kind: "finding",
    title: "A lamp or a motor stays on while the toy sleeps",
    reason:
      "A pin keeps its level in sleep, so the part drains the battery until someone plays again. " +
      "Often a task was stopped or restarted between switching it on and off. Switch it off " +
      "wherever the task is stopped. If it is meant to stay on, give `ny6 stress` its name with " +
      "`--allow`.",
    wrong: stoppedTask("glow.stop()"),
    mended: stoppedTask("{ glow.stop(); lamp.off(); }"),
  },
  {
    code: "never-sleeps",
    kind: "finding",
    title: "The toy stays awake when it is left alone",
    reason:
      "Awake, the chip draws about 1.8 mA, and halted 0.1 uA. A looping sound, a timer or a loop " +
      "with `delay` keeps it awake for ever. End them, as with `onInactive`, or wait with `doze`. " +
      "If the toy only needs longer, give `ny6 stress` that time with `--sleeps-within`; if it " +
      "has a power switch, `--allow never-sleeps`.",
    wrong: blinking("for (;;)"),
    mended: blinking("for (let i = 0; i < 4; i++)"),
  },
  {
    code: "watchdog",
    kind: "finding",
    title: "The watchdog reset the chip",
    reason:
      "The program ran too long without CWDT0 and then CWDT1. The compiler puts those into " +
      "every loop that needs them, so look at assembly: most often it is a loop that waits for a key.",
    wrong: waitingLoop(""),
    mended: waitingLoop("  MVAT PA\n  CWDT0\n  CWDT1\n  HALT\n"),
  },
];

function stoppedTask(stop: string): Example {
  const source = `const lamp = led(port.B.pin(0));
const glow = task(async () => { lamp.on(); await delay(500); lamp.off(); });
button(port.A.pin(0)).onPress(() => glow.start());
button(port.A.pin(1)).onPress(() => ${stop});
`;
  return { source };
}

function blinking(loop: string): Example {
  const source = `const lamp = led(port.B.pin(0));
${loop} { lamp.toggle(); await delay(500); }
`;
  return { source };
}

function waitingLoop(clear: string): Example {
  const source = `#INCLUDE "NY6.h"
  ORG 0
  JMP wait
  ORG 0x400
wait:
  MVTA PA
${clear}  JMP wait
`;
  return { source, language: "assembly" };
}
