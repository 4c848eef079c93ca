// Fields, spread and classes, against Node.
import { reports } from "./cases.ts";
import { agrees } from "./node.ts";

agrees(
  "a field that a constructor may leave unset is undefined",
  `class Alarm { snooze?: u8; next?: Alarm; either: u8; constructor(on: boolean) { if (on) { this.snooze = 5; this.either = 1; } else this.either = 2; } }
   for (let i = 0; i < 2 + zero; i++) { const alarm = new Alarm(i === 0); out(alarm.snooze ?? -1); out(alarm.either); out(alarm.next ? 1 : 0); alarm.next = alarm; }
   class Base { constructor() { this.show(); } show() {} }
   class Late extends Base { n?: u8 = 7; override show() { out(this.n ?? -1); } }
   new Late().show();`,
);

agrees(
  "spread takes each alternative's fields, getters too, and methods get the new `this`",
  `const settings = { volume: 3, pitch: 1, ...(zero > 0 ? { pitch: 2 } : { volume: 15 }), ...(zero === 0 && { ms: 100 }) };
   out(settings.volume); out(settings.pitch); out(settings.ms ?? -1);
   const source = { n: 1, get twice() { return this.n * 2; }, read() { return this.n; } };
   const copy = { ...source, n: 5 }; out(copy.twice); out(copy.read());
   const options: { ms?: number } = {};
   out({ ms: 9, ...options }.ms); options.ms = 4 + zero; out({ ms: 9, ...options }.ms);
   const { n, ...rest } = source; out(n + rest.twice);`,
);

agrees(
  "private names, `super` and static members belong to the right class",
  `class Clock { #count = 0; kept = 0; static volume = 3; static calls = 0; tick() { return ++this.#count; }
     set level(n: number) { this.kept = n; } get level() { return this.kept; }
     static get loudness() { return this.volume; } static call() { return ++this.calls; } }
   class Game extends Clock { #count = 10; static override volume = 9; score() { return this.#count; }
     override set level(n: number) { this.kept = 100 + n; } override get level() { return 0; }
     raw(n: number) { super.level = n; super.level++; } static override call() { return super.call() * 10; } }
   const game = new Game(); out(game.tick()); out(game.score()); game.raw(3); out(game.kept);
   out(Game.loudness); out(Clock.loudness); Clock.call(); out(Game.call()); out(Game.call()); out(Clock.calls);`,
);

agrees(
  "a field that is declared again has the subclass's type",
  `class Small { level: u4 = 1; } class Large extends Small { override level: u8 = 200; }
   const large = new Large(); large.level += 5 + zero; out(large.level);`,
);

agrees(
  "a call finds its function before it works out its arguments",
  `let count = 0; interface Part { n: number; run?: (n: number) => number }
   const parts: Part[] = [{ n: 1, run(n) { return this.n + n; } }, { n: 2 }];
   for (let i = 0; i < 2 + zero; i++) out(parts[i].run?.(++count) ?? -1);
   const counter = { get next() { return ++count; } };
   switch (count + 1) { case counter.next: out(1); break; case counter.next: out(2); }
   out(count);`,
);

agrees(
  "`instanceof` tells the targets of a reference apart, and `new` takes a chosen class",
  `class State { id = 1; } class Asleep extends State { override id = 2; }
   const states = [new State(), new Asleep()], kinds = [State, Asleep];
   for (let i = 0; i < 2 + zero; i++) { out(states[i] instanceof Asleep ? 1 : 0); out(states[i] instanceof State ? 1 : 0); out(new kinds[i]().id); }`,
);

reports(
  "a field that is declared again without a value gets a warning",
  `class Base { level?: u8 = 1; }
   class Sub extends Base { override level?: u8; } // no-effect: declare
   console.log(new Sub().level ?? 0);`,
);
