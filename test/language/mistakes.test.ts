import { expect, test } from "vitest";
import { tryCompile } from "../support/firmware.ts";
import { prints, reports } from "./cases.ts";

reports(
  "one build reports every mistake, where it is",
  `const notes: readonly u8[] = [1, 2, 300]; // out-of-range: 300 does not fit \`u8\`
   const lamp = led(port.B.pin(0));
   lamp.toogle(); // unknown-member: toggle
   notes[0] = 1; // assign-to-constant: readonly
   console.log(notes[3]); // impossible-operation: 0 to 2
   console.log(zero / 0); // impossible-operation: zero
   let half = 1 * 0.5; console.log(half); // fraction: 0.5 is a fraction
   console.log(zero * 0.5); // fraction: Round it
   console.log((zero - 1) >>> 1); // type-mismatch: negative
   console.log(delay(5) + 1); // type-mismatch: await
   array<u4>(4).pop(); // unsupported: no heap
   console.log(Math.random()); // fraction: Math.round
   await delay(); // argument-count: delay\\(ms: number\\)
   play(0, "bell.wav"); // type-mismatch: not a voice
   led(port.C); // type-mismatch: cannot serve as \`pin\`
   button(port.A.pin(1), { debounceMS: 4 }); // unknown-member: debounceMs
   sfr.VOLUME = 1; // unknown-member: VOL`,
);

reports(
  "what has to be known at compile time",
  `console.log(array<u4>(zero).length); // not-constant: length
   button(port.A.pin(0), { debounceMs: zero }); // not-constant: compile time`,
);

reports(
  "what has to happen once",
  `if (zero) onTimer(5, () => {}); // not-at-top-level: run time
   onTimer(5, () => led(port.B.pin(0))); // not-at-top-level: in a handler`,
);

reports(
  "recursion shows its cycle",
  `export function even(n: u8): boolean { return n === 0 || odd(n - 1); }
   function odd(n: u8): boolean { return n !== 0 && even(n - 1); } // recursion: even -> odd -> even
   console.log(even(zero));`,
);

reports(
  "code that nothing calls is not blamed for what its caller would decide",
  `export function wire(pin: Pin, ms: u16): void { button(pin).onPress(() => {}); onTimer(ms, () => {}); }`,
);

reports(
  "likely mistakes are warnings",
  `for (let i: u4 = 0; i < 16; i++) if (i === zero) break; // constant-condition: always true
   onTimer(5, () => { while (true) port.B.write(1); }); // never-yields: await`,
);

prints(
  "an index is checked",
  `const list = array<u4>(4); list[zero + 4] = 1;`,
  "fault: index 4 is out of range: `list` has 4 elements",
);
prints("a divisor is checked", `console.log(5 / zero);`, "fault: division by zero");
prints("an assertion quotes itself", `assert(zero > 1);`, "fault: assertion failed: zero > 1");

reports(
  "an error is reported although its result spoils the variable that caused it",
  `let bits = zero + 20;
   bits >>>= 1; // type-mismatch: negative
   console.log(bits);`,
);

reports(
  "a beginner's slips are warnings",
  `const lamp = led(port.B.pin(0)), key = button(port.A.pin(0)); let on = false;
   const game = { isOver() { return on; } }, sensor = port.A.pin(2);
   if (port.A.pin(1)) lamp.off(); // constant-condition: a pin
   if (!sensor) lamp.off(); // constant-condition: read\\(\\)
   on = key && on; // constant-condition: isDown\\(\\)
   while (game.isOver) break; // constant-condition: a function
   lamp.off; // no-effect: not called
   key.onPress(() => lamp.toggle); // no-effect: not called
   [lamp].forEach((each) => each.on); // no-effect: not called
   if ((on = true)) lamp.on(); // assignment-in-condition: ===
   on === false; // no-effect: assign`,
);

reports(
  "a test of something that may be missing is no slip",
  `const lamp = led(port.B.pin(0)), HAS_SPARE = true, spare = HAS_SPARE ? led(port.B.pin(1)) : undefined;
   function signal(extra?: Led, done?: () => void) { if (extra) lamp.on(); if (!done) return; done(); }
   const state: { onExit?(): void } = { onExit() {} }; let key = 0;
   signal(lamp, () => {}); if (spare) lamp.off(); if (state.onExit) state.onExit();
   while ((key = port.A.read())) port.C.write(key);`,
);

reports(
  "swapped arguments are named as such",
  `onTimer(() => {}, 500); // type-mismatch: first and second arguments are swapped
   function show(lit: boolean, level: u4) { console.log(lit, level); }
   show(3, true); // type-mismatch: swapped.*show\\(lit: boolean, level: u4\\)`,
);

test("an error inside a function shows the call that led to it", async () => {
  const source = `const table = (length: number) => array<u4>(length);\ntable(3);\ntable(port.A.read());`;
  const [{ span, notes }, ...others] = (await tryCompile(source)).diagnostics;
  const lines = [span, notes?.[0].span].map((place) => place?.file.position(place.start).line);
  expect([lines, others]).toEqual([[1, 3], []]);
});

reports(
  "one error brings no false warning after it",
  `onTimer(5, () => {});
   for (;;) await doze(1000 * 0.3333); // fraction: 333.3`,
);

reports(
  "a variable that is read before its declaration has run gets a warning",
  `const show = () => console.log(late); // used-before-declaration: before its declaration
   show();
   const late = 5;`,
);

reports(
  "a forgotten `await` or `()` is a warning",
  `const key = button(port.A.pin(0));
   if (key.isDown) port.B.write(1); // constant-condition: function
   delay(5); // missing-await: delay
   key.pressed(); // missing-await: pressed
   void delay(5);
   key.onPress(() => delay(5), { whenBusy: "ignore" });`,
);

reports(
  "slips in calls of the library",
  `onTimer(5, () => {}, { whenBusy: "queue" }); // bad-option: "restart" or "ignore"
   [zero, 2].sort(); // unsupported: a - b
   console.log(zero ? \`at \${zero}\` : "none"); // unsupported: each branch`,
);

reports(
  "the library shows only what it declares, and checks what it is given",
  `configure({ chip: "NY6A" });
   const lamp = led(port.B.pin(0));
   console.log(lamp.pin.mask); // unknown-member: no .mask.|no .pin.
   sfr.PC = 1; // no-such-pin: no port C
   onInterrupt("spi", () => {}); // bad-option: no SPI`,
);

prints(
  "a function that ends without its result is a fault",
  `function sign(n: u8): u8 { if (n > 100) return 1; } console.log(sign(zero));`,
  "fault: `sign` ended without returning a value",
);

reports(
  "what is far too large is refused at once",
  `const huge = array<u8>(100_000);
   huge[zero] = 1; // out-of-ram: 100000 elements
   const twice = (text: string) => text + text; // too-complex: characters
   const often = (text: string) => twice(twice(twice(twice(twice(twice(text))))));
   console.log(often(often(often("ab"))).length);`,
);
