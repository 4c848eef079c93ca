import { prints, reports } from "./cases.ts";

reports(
  "one build reports every mistake, where it is",
  `const notes: readonly u8[] = [1, 2, 300]; // out-of-range: 300 does not fit \`u8\`
   const lamp = led(port.B.pin(0));
   lamp.toogle(); // unknown-member: toggle
   notes[0] = 1; // assign-to-constant: readonly
   console.log(notes[3]); // impossible-operation: 0 to 2
   console.log(zero / 0); // impossible-operation: zero
   console.log(zero * 0.5); // fraction: Multiply first
   console.log((zero - 1) >>> 1); // type-mismatch: negative
   console.log(delay(5) + 1); // type-mismatch: await
   array<u4>(4).push(1); // unsupported: no heap
   console.log(Math.random()); // unsupported: random\\(n\\)
   await delay(); // argument-count: delay\\(ms: number\\)
   play(0, "bell.wav"); // type-mismatch: not a voice
   led(port.C); // type-mismatch: cannot serve as \`pin\`
   button(port.A.pin(1), { debounceMS: 4 }); // unknown-member: debounceMs
   sfr.VOLUME = 1; // unknown-member: VOL`,
);

reports(
  "what has to be known at compile time",
  `console.log(array<u4>(zero).length); // not-constant: length
   onTimer(zero + 5, () => {}); // not-constant: compile time`,
);

reports(
  "what has to happen once",
  `let place = { x: 0 };
   if (zero) onTimer(5, () => {}); // not-at-top-level: run time
   onTimer(5, () => { place = { x: port.B.read() }; console.log(place.x); }); // not-at-top-level: no heap`,
);

reports(
  "recursion shows its cycle, also in code that nothing calls",
  `export function even(n: u8): boolean { return n === 0 || odd(n - 1); }
   function odd(n: u8): boolean { return n !== 0 && even(n - 1); } // recursion: even -> odd -> even`,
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
  "an object that is made from the last one is refused for what it is",
  `let point = { x: 0 };
   while (zero) point = { x: point.x + 1 }; // not-at-top-level: no heap`,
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
