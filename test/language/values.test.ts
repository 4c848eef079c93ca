import { prints } from "./cases.ts";

for (const [when, nought] of [
  ["run", "zero"],
  ["compile", "0"],
])
  prints(
    `arithmetic is exact and stores wrap, at ${when} time`,
    `let a: u8 = 200 + ${nought}; let m: i8 = ${nought} - 7; const w: u32 = 4_000_000_000 + ${nought};
     console.log((a + 100) >> 1, 100 - a < 0, a * a, m / 2, m % 2, m >> 1, ~a, -a as u8, (w + w) as u32);
     console.log(Math.floor(m / 2), Math.ceil(m / 2), Math.round(-m / 2), Math.abs(m), Math.sign(m), Math.max(m, a, 3));
     console.log(2 ** (${nought} + 20), m ** 3, (a += 100), ++m, m--, m);`,
    "150 true 40000 -3 -1 -4 -201 56 3705032704",
    "-4 -3 4 7 -1 200",
    "1048576 -343 44 -6 -6 -7",
  );

prints(
  "operands are worked out once, left to right",
  `const cells = array<u8>(4); let calls: u4 = zero;
   function next(): u4 { return calls++; }
   cells[next()] += 5; cells[next()]++;
   console.log(cells[0], cells[1], calls + next() * 10 + calls, zero && next(), calls);`,
  "5 1 25 0 3",
);

prints(
  "a let without a type is an i32, or what it is cast to",
  `let wide = 2147483647 + zero; let narrow = 255 as u8; wide++; narrow++; console.log(wide, narrow);`,
  "-2147483648 0",
);

prints(
  "strings serve as states",
  `let state: "idle" | "run" | "done" = "idle";
   function next(): void { switch (state) { case "idle": state = "run"; break; case "run": state = "done"; break; default: state = "idle"; } }
   for (let i = 0; i < 3 + zero; i++) { next(); console.log(\`\${i}: \${state}\`, state === "run"); }`,
  "0: run true",
  "1: done false",
  "2: idle false",
);

prints(
  "enums index records and name themselves",
  `enum Mode { A, B = 5, C }
   const costs: Record<Mode, u8> = { [Mode.A]: 10, [Mode.B]: 20, [Mode.C]: 30 };
   let mode = Mode.A; if (!zero) mode = Mode.C;
   console.log(mode, costs[mode], Mode[mode]);`,
  "6 30 C",
);

prints(
  "numbers and booleans may be undefined",
  `function find(list: readonly u8[], wanted: u8): u4 | undefined { for (let i = 0; i < list.length; i++) if (list[i] === wanted) return i; }
   const list = [5, 6, 7]; const hit = find(list, 6 + zero); const miss = find(list, zero);
   let kept: u16 | undefined; let flag: boolean | undefined;
   console.log(kept, flag, hit, miss, hit === miss, miss ?? -1, !miss);
   kept = hit; flag = !zero; console.log(kept! + 1, flag); kept = miss; console.log(kept! + 1);`,
  "undefined undefined 1 undefined false -1 true",
  "2 true",
  "fault: cannot compute with undefined",
);

prints(
  "labels, do-while and fall-through",
  `outer: for (let i = 0; i < 4; i++) { let j = 0; do { if (j === 2) continue outer; if (i === 1 + zero) break outer; console.log(i, j); } while (++j < 5); }
   switch (zero + 1) { case 0: console.log("no"); case 1: console.log("one"); default: console.log("on"); break; case 2: console.log("no"); }`,
  "0 0",
  "0 1",
  "one",
  "on",
);

prints(
  "inline assembly and registers",
  "let x: u8 = 0x1f; asm`INCM ${x}\n SCEZ\n INCM ${x}+1`; sfr.VOL = 7; sfr.VOL++; console.log(x, sfr.VOL);",
  "32 8",
);

prints(
  "a loop's counter is known not to be negative, unless the body changes it",
  `let total = 0;
   for (let i = 0; i < 6 + zero; i += 2) total += i >>> 1;
   for (let i = 3; i > 0; i--) total += i >>> 0;
   for (let i = 0; i < 4; i++) { i += 20; console.log(i > 10, i); }
   for (let i: u4 = 12; i <= 14; i += 4) if (i < 12) { console.log("wrapped", i); break; }
   console.log(total);`,
  "true 20",
  "wrapped 0",
  "9",
);

prints(
  "a function gives its result though its first caller dropped it",
  `function level(): u8 { return port.A.read(); }
   function either(): u8 { return zero ? 1 : zero || Math.abs(-7); }
   level(); either(); console.log(level(), either());`,
  "15 7",
);

prints(
  "a let without a value starts as undefined",
  `let best;
   for (const score of [3, 9, 4]) if (best === undefined || score + zero > best) best = score;
   console.log(best);`,
  "9",
);
