import { expect, test } from "vitest";
import { compileText, OPAQUE, printedBy } from "../support/firmware.ts";
import { prints } from "./cases.ts";

prints(
  "fields wrap to the types of their interface",
  `interface Point { x: u8; y: i8; z?: u4 }
   const p: Point = { x: 250 + zero, y: -3 }; p.x += 10; p.y *= 50;
   const { x, y, z = 9 } = p; console.log(x, y, z); p.z = 2; console.log(p.z);`,
  "4 106 9",
  "2",
);

prints(
  "arrays are references",
  `const songs = [[1, 2, 3], [40, 50], [600]]; let current = songs[zero]; let total = 0;
   for (let i = 0; i < 3; i++) { current = songs[i]; for (const note of current) total += note; }
   const grid = [array<u4>(3), array<u4>(3)]; const row = grid[1 + zero]; row[2] = 7;
   console.log(total, current.length, current === songs[2], grid[1].join("-"), grid[0][2]);`,
  "696 1 true 0-0-7 0",
);

prints(
  "an index is checked against the array that a reference means now",
  `const short: u8[] = [1, 2]; const long: u8[] = [3, 4, 5]; let current = short;
   current[1]++; current = long; current[2] += 9; console.log(short[1], long[2]);
   current = short; current[2 + zero] = 0;`,
  "3 14",
  "fault: index 2 is out of range: `short` has 2 elements",
);

prints(
  "classes inherit, and an object is chosen at run time",
  `abstract class Shape { static made = 0; constructor(readonly id: u4) { Shape.made++; } abstract area(): u16; get twice(): u16 { return this.area() * 2; } }
   class Square extends Shape { constructor(private side: u8) { super(1); } area(): u16 { return this.side ** 2; } grow() { this.side++; } }
   class Strip extends Shape { #width: u8 = 3; constructor() { super(2); } area() { return this.#width * 4; } set width(to: u8) { this.#width = to; } }
   const square = new Square(5); const strip = new Strip(); const all: Shape[] = [square, strip];
   square.grow(); strip.width = 10 + zero;
   for (const shape of all) console.log(shape.id, shape.twice, Shape.made);`,
  "1 72 2",
  "2 80 2",
);

prints(
  "a linked list of objects",
  `class Link { next?: Link; constructor(readonly value: u8) {} }
   const first = new Link(1); first.next = new Link(2); first.next.next = new Link(3);
   for (let link: Link | undefined = first; link; link = link.next) console.log(link.value, link.next?.value ?? 0);`,
  "1 2",
  "2 3",
  "3 0",
);

prints(
  "a generic class takes its type argument",
  `class Ring<T> { private items = array<T>(4); private count: u4 = 0; push(item: T) { this.items[this.count++ & 3] = item; } at(i: u4): T { return this.items[i]; } }
   const ring = new Ring<u8>(); ring.push(300 + zero); ring.push(7); console.log(ring.at(0), ring.at(1));`,
  "44 7",
);

prints(
  "functions are values, and closures keep their own variables",
  `const operations = [(a: u8, b: u8) => a + b, (a: u8, b: u8) => a - b, Math.max];
   function counter() { let count = 0; return () => ++count; }
   const one = counter(); const other = counter();
   for (const operation of operations) console.log(operation(3 + zero, 7), one());
   console.log(other());`,
  "10 1",
  "-4 2",
  "7 3",
  "1",
);

prints(
  "tuples, swaps, rest and spread",
  `let a: u32 = 4000000000 + zero; let b: u32 = 5; [a, b] = [b, a];
   function divide(x: u8, y: u8): [u8, u8] { return [x / y, x % y]; }
   function sum(...terms: u8[]) { let total = 0; for (const term of terms) total += term; return total; }
   const [quotient, remainder] = divide(17 + zero, 5);
   console.log(a, b, quotient, remainder, sum(1, zero), sum(...[4, 5], 6));`,
  "5 4000000000 3 2 1 15",
);

prints(
  "objects made in a constant loop are all different",
  `const cells = array<{ n: u8 }>(3);
   for (let i = 0; i < 3; i++) cells[i] = { n: i * 10 };
   cells[zero + 1].n++; console.log(cells[0].n, cells[1].n, cells[2].n);`,
  "0 11 20",
);

test("a table that a function makes is worked out at compile time, into ROM", async () => {
  const { usage } = await compileText(`${OPAQUE}
    function squares(count: number): u8[] { const made = array<u8>(count); for (let i = 0; i < count; i++) made[i] = i * i; return made; }
    const table = squares(200); console.log(table[zero * 9]);`);
  expect(usage.rom.tables).toBe(200);
  expect(usage.ram.used).toBeLessThan(16);
});

test("a long function is not copied for each table that it is given", async () => {
  const words = async (count: number) => {
    const calls = Array.from({ length: count }, (_, at) => `show([${at}, ${at * 3}, 7]);`);
    const show = `function show(list: readonly u8[]): void { for (const item of list) { port.B.write(item); port.C.write(item >> 4); } }`;
    return (await compileText(show + calls.join(""))).usage.rom.code;
  };
  expect((await words(16)) - (await words(6))).toBeLessThan(10 * 12);
});

prints(
  "one reduce may be inside another",
  `const rows = [[1, zero], [3, 4]];
   console.log(rows.reduce((all, row) => all + row.reduce((sum, item) => sum + item, 0), 0));`,
  "8",
);

prints(
  "map and slice copy the array that a reference means",
  `const chosen = zero ? [1, 2] : [3, 4, 5];
   const doubled = chosen.map((item) => item * 2);
   console.log(doubled.length, doubled[zero + 1], chosen.slice(1).length);`,
  "3 8 2",
);

prints(
  "assembly can change an element",
  "const list: u8[] = [1, 2]; asm`INCM ${list[zero + 1]}+1`; console.log(list[0], list[1]);",
  "1 18",
);

prints(
  "assembly can change a static field or a chosen object's, and take a constant from a table",
  `class Tally { static total: u4 = 1; count: u4 = 5; }
   const all = [new Tally(), new Tally()], chosen = all[zero + 1], steps = [2, 9];
   asm\`INCM \${chosen.count}
       MVLA \${steps[1]}
       MVAM \${Tally.total}\`;
   console.log(all[0].count, all[1].count, Tally.total);`,
  "5 6 9",
);

prints(
  "`...` takes apart the array that a reference means",
  `const chosen = zero ? [1, 2, 3] : [4, 6, 5];
   const [first, ...others] = chosen;
   console.log(first, others.length, others[1], Math.max(...chosen));`,
  "4 2 5 6",
);

test("a default export needs no name", async () => {
  const files = {
    "main.ny6.ts": `import three from "./three"; console.log(three());`,
    "three.ts": "export default function () { return 3; }",
  };
  expect(await printedBy(files)).toEqual(["3"]);
});
