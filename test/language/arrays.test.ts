// Array methods and destructuring, against Node.
import { reports } from "./cases.ts";
import { agrees } from "./node.ts";

agrees(
  "each element is read in its turn",
  `const sums = [1, 2, 3, 4];
   for (const [i, sum] of sums.entries()) if (i < 3) sums[i + 1] += sum;
   out(sums[3]);
   out(sums.map((n, i, all) => { if (i < 3) all[i + 1] = n + 1; return n; })[3]);
   out(sums.find((n, i) => { sums[i] = 0; return n === 2; }) ?? -1);
   const pair = [1, 2 + zero]; [pair[1], pair[0]] = pair; out(pair[0]); out(pair[1]);`,
);

agrees(
  "a lookup with a fallback falls back",
  `const levels = [4, 5, 6], names: Record<number, number> = { 1: 10 };
   out(levels.at(3 + zero) ?? -1); out(levels.at(zero - 1) ?? -1); out(levels.at(zero - 4) ?? -1);
   out(levels[5 + zero] ?? -1); out(names[zero] ?? -1); out(names[zero + 1] ?? -1);
   for (let key = 0; key < 2 + zero; key++) { const found = names[key]; out(found ? found : -2); }
   const [a, b = 9] = zero ? [1, 2] : [3]; out(a + b);`,
);

agrees(
  "arrays that are chosen at run time can be joined and copied",
  `const intro = [1, 2], happy = [3, 4], sad = [5, 6, 7];
   const song = intro.concat(zero > 0 ? sad : happy, 8); out(song.length); out(song[3]);
   out(Array.from(zero > 0 ? happy : sad)[2]); out(Array(1, 2, 3).length); out([[1], [2, 3]].flat()[2]); out(intro.flatMap((n) => [n, n * 10])[3]);`,
);

agrees(
  "`filter`, `slice` and `fill` take what only the run can tell",
  `const hits = [3, 0, 7, 0, 9]; hits[zero] = 4;
   out(hits.filter((n) => n > 0).length);
   for (const n of hits.filter((n) => n > 4).map((n) => n * 2)) out(n);
   out(hits.slice(zero + 1, -1).reduceRight((all, n) => all * 10 + n, 1));
   hits.fill(1, zero + 1, 3).copyWithin(3, zero); hits.forEach((n) => out(n));`,
);

agrees(
  "tuples may mix kinds",
  `const steps = [["red", 500], ["green", 300]] as const; out(steps[zero][1]); out(steps[zero + 1][0].length);
   const entry: [boolean, u8] = [true, 1]; entry[1] += 4 + zero; entry[0] = zero > 0; out(entry[1]); out(entry[0] ? 1 : 0);`,
);

agrees(
  "typed arrays wrap as they do in JavaScript",
  `const bytes = new Uint8Array(3), table = Int8Array.from([100, -5, 20]);
   bytes[zero] = 250; out((bytes[0] += 10)); out(bytes[0]); out(table.map((n) => n * 2)[zero]);
   table.sort(); out(table[0]); bytes.set([7, 8], 1); out(bytes[2]); out(new Uint16Array([1, 2]).length);`,
);

agrees(
  "a list that is filled during set-up is fixed afterwards",
  `class Driver { listeners: ((n: number) => void)[] = []; on(listener: (n: number) => void) { this.listeners.push(listener); } fire(n: number) { for (const each of this.listeners) each(n); } }
   const driver = new Driver(); driver.fire(0);
   for (let i = 1; i < 3; i++) driver.on((n) => out(n * i));
   driver.fire(3 + zero); driver.on(() => out(driver.listeners.length)); driver.fire(4);`,
);

agrees(
  "a list that is pushed to on only some runs keeps count",
  `function phrase(n: number) { const words: number[] = []; if (n > 9) words.push(n / 2); words.push(1); for (const word of words) out(word); }
   for (let i = 0; i < 2 + zero; i++) phrase(i * 20);
   const late = [1]; async function show() { for (let i = 0; i < 2; i++) { await delay(10); out(late.length); } }
   show(); await delay(15); late.push(2);`,
);

reports(
  "a list cannot grow without limit",
  `const log: number[] = [];
   onTimer(5, () => log.push(1)); // unsupported: no heap
   const keys = [1, 2].keys(); // kept-iterator: iterator
   for (const key of keys) console.log(key);`,
);
