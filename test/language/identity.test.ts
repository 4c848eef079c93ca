// What is made twice is two things, or the build says that it cannot be.
import { prints, reports } from "./cases.ts";
import { agrees } from "./node.ts";

agrees(
  "closures that are kept have their own state, `this` and local functions",
  `const kept = [() => 0, () => 0, () => 0, () => 0, () => 0, () => 0];
   function watch(at: u4, start: number) { const state = { total: start }; kept[at] = () => ++state.total; }
   function viaLocal(at: u4, n: number) { function get() { return n; } kept[at] = () => get(); }
   class Box { constructor(public n: number) {} keep(at: u4) { kept[at] = () => this.n++; } }
   function boxed(at: u4, n: number) { new Box(n).keep(at); }
   watch(0, 10); watch(1, 20); viaLocal(2, 30); viaLocal(3, 40); boxed(4, 50); boxed(5, 60);
   for (const each of kept) out(each());`,
);

agrees(
  "classes from one factory are different classes",
  `function stepper(step: number) { return class { static made = 0; n = 0; up() { return (this.n += step); } }; }
   const Slow = stepper(1), Fast = stepper(5);
   Slow.made++; out(new Slow().up()); out(new Fast().up()); out(Fast.made); out(new Slow() instanceof Fast ? 1 : 0);`,
);

agrees(
  "an accumulator may be made anew from the last one",
  `const lastTwo = [1, 2, 3 + zero].reduce((old, n) => { const next = [0, 0]; next[0] = n; next[1] = old[0]; return next; }, [0, 0]);
   out(lastTwo[0]); out(lastTwo[1]);`,
);

agrees(
  "each round has its own variables, at compile time too",
  `function sum() { const each = [() => 0, () => 0, () => 0]; for (let i = 0; i < 3; i++) { const ten = i * 10; each[i] = () => i + ten; } return each[0]() + each[1]() * 100 + each[2]() * 10000; }
   const early = sum(); out(early); out(sum());`,
);

agrees(
  "things without state are still told apart by `===`",
  `let last = {}; const fns = [() => 0, () => 0];
   for (let i = 0; i < 2; i++) { const next = {}; out(next === last ? 1 : 0); last = next; fns[i] = () => 1; }
   out(fns[0] === fns[1] ? 1 : 0);`,
);

agrees(
  "a value in the middle of an expression is not overwritten",
  `let current = { n: 0 };
   function renew(n: number) { current = { n }; return 1; }
   function first(a: { n: number }, _: number) { return a.n; }
   renew(1 + zero); out(first(current, renew(2))); out([current, renew(3), current].length); out(current.n);`,
);

agrees(
  "a fifth call changes nothing for the other four",
  `interface Options { times?: u4; ms?: u8 }
   async function later(ms: u8) { await delay(ms); out(ms); }
   function blink(options: Options): void { const settings = { times: 1, ms: 100, ...options }; out(settings.ms + settings.times); }
   function start(options: { ms: u8 }): void { const wait = options.ms; /* long enough to be worth sharing */ later(wait); }
   blink({ times: 3 }); blink({ ms: 20 }); blink({ times: 2, ms: 30 }); blink({ ms: 40 }); blink({ times: 5 });
   start({ ms: 10 }); start({ ms: 20 }); start({ ms: 30 }); start({ ms: 40 }); start({ ms: 50 });`,
);

agrees(
  "a place is used again where the old thing is no longer wanted",
  `class Inner { n = 0; } class Outer { inner = new Inner(); list = [0, 0]; bump = () => this.inner.n++; }
   let action = () => 0; let game = new Outer();
   for (let i = 0; i < 3 + zero; i++) {
     game = new Outer(); game.bump(); game.list[1] += i;
     const n = i * 2; action = () => n + game.inner.n; out(action() + game.list[1]);
   }`,
);

agrees(
  "a record is copied into an array of records",
  `interface Note { key: u4; ms: u8 }
   const tape = array<Note>(16); let n = 0;
   function record(key: u4, ms: u8) { tape[n++] = { key, ms }; }
   for (let i = 0; i < 4 + zero; i++) record(5 + i, 10 * i);
   tape[1].ms += 5; tape[0] = { ...tape[3], key: 1 };
   for (let i = 0; i < n; i++) { const { key, ms } = tape[i]; out(key); out(ms); }`,
);

agrees(
  "an array of records may have gaps, and rows with methods",
  `class Shot { constructor(public x: number) {} move() { return ++this.x; } }
   const shots: (Shot | undefined)[] = [undefined, undefined, undefined];
   for (let i = 0; i < 2 + zero; i++) shots[i] = new Shot(i * 10);
   shots[zero] = undefined;
   for (const shot of shots) out(shot?.move() ?? -1);`,
);

agrees(
  "a state is replaced by a changed copy",
  `const FULL = { ammo: 12 }; let player = { team: 0, ...FULL };
   const fresh = () => ({ score: 0, lives: 3 }); let game = fresh();
   class Vec { constructor(readonly x: number) {} add(n: number) { return new Vec(this.x + n); } } let at = new Vec(0);
   for (let i = 0; i < 2 + zero; i++) { player.ammo--; player = { ...FULL, team: player.team + 1 }; game.score++; out(game.score); game = fresh(); at = at.add(3); }
   out(player.team); out(player.ammo); out(at.x);`,
);

agrees(
  "an array may be replaced by what a method makes of it",
  `let levels = [1, 2, 3];
   for (let i = 0; i < 3 + zero; i++) { levels = levels.map((n) => n * 2); levels = levels.slice(); out(levels[2]); }`,
);

agrees(
  "a new array is copied over the one that it replaces",
  `let ring = [1 + zero, 2, 3, 4, 5, 6, 7, 8];
   for (let i = 0; i < 3 + zero; i++) { ring = ring.map((_, at) => ring[(at + 1) % 8]); out(ring[2]); }
   const first = [1, 2]; let pair = first;
   for (let i = 0; i < 2 + zero; i++) { pair = [pair[1], pair[0] + i]; out(first[0] * 10 + pair[1]); }`,
);

agrees(
  "a copied record keeps the difference between a missing field and an undefined one",
  `const rows = array<{ b: number | undefined; c?: number }>(2);
   for (let i = 0; i < 2 + zero; i++) rows[i] = i ? { b: 4, c: 5 } : { b: undefined };
   const mixed = { b: 7, c: 8, ...rows[zero] }; out(mixed.b ?? 9); out(mixed.c);`,
);

prints(
  "the interrupt routine never sees half a record",
  `const rows = array<{ a: u12; b: u12 }>(2); let torn = false; rows[0] = { a: zero, b: zero };
   onInterrupt("256us", () => { if (rows[0].a !== rows[0].b) torn = true; });
   for (let i = 0; i < 3000 + zero; i++) rows[zero] = { a: i, b: i };
   console.log(torn);`,
  "false",
);

reports(
  "a task's own variable is named when a handler replaces what it refers to",
  `let point = { x: 0 };
   onTimer(100, () => { point = { x: point.x + 1 }; }); // needs-heap: \`kept\`
   await delay(150); const kept = point; await delay(200); console.log(kept.x);`,
);

agrees(
  "a record is not copied over one that something else refers to",
  `const first = { n: 1 }; let current = first;
   for (let i = 0; i < 2 + zero; i++) { current = { n: current.n + 1 }; out(first.n); out(current.n); }`,
);

reports(
  "what cannot be kept is refused, naming the other reference",
  `let best = { n: 0 };
   for (let i = 0; i < 3 + zero; i++) {
     const each = { n: i }; // needs-heap: made anew.*\`best\`
     if (i === 1) best = each;
     each.n++;
   }
   console.log(best.n);`,
);

reports(
  "a copy that could be noticed is refused, naming the other reference",
  `const tape = array<{ key: u4 }>(4);
   for (let i = 1; i < 3 + zero; i++) {
     const old = tape[i];
     tape[i] = { key: i }; // needs-heap: copies over.*\`old\`
     console.log(old.key);
   }
   const notes = array<{ key: u4 }>(4);
   for (let i = 0; i < 3 + zero; i++) {
     const note = { key: i };
     notes[i] = note; // needs-heap: \`note\` also refers
     note.key++;
   }
   console.log(notes[0].key, tape[1].key);`,
);

reports(
  "a handler cannot keep what its last run made",
  `let previous = [0], current = [0];
   onTimer(5, () => {
     previous = current;
     current = [port.A.read()]; // needs-heap: \`previous\`
     console.log(previous[0]);
   });`,
);

reports(
  "a background call that may see a later round's variables gets a warning",
  `async function later(note: { pitch: number }) { await delay(50); console.log(note.pitch); }
   for (let i = 0; i < 3 + zero; i++) {
     const note = { pitch: 60 + i }; // shared-with-background: \`later\`
     if (i === 0) later(note);
     await delay(1);
   }`,
);

reports(
  "a background call that is restarted with the new object needs no warning",
  `async function later(note: { pitch: number }) { await delay(50); console.log(note.pitch); }
   onTimer(5, () => { later({ pitch: port.A.read() }); });
   onTimer(7, async () => { const note = { pitch: port.A.read() }; await delay(1); await Promise.all([later(note), later(note)]); });`,
);

reports(
  "something that is made from its last value without end is refused",
  `let list = [1]; // too-complex: no heap
   while (zero) list = list.concat(2);
   console.log(list.length);`,
);
