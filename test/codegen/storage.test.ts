import { describe, expect, test } from "vitest";
import { shownBy, withHarness } from "../fuzz/harness.ts";
import { compileText, OPAQUE, printedBy } from "../support/firmware.ts";

const released = (body: string, chip?: string) =>
  compileText(withHarness(body), { release: true, chip, emit: ["machine"] });

describe("arrays in RAM", () => {
  test("120 bytes fit beside a u32", async () => {
    const printed = await printedBy(`${OPAQUE}
      const bytes = array<u8>(120);
      let sum: u32 = zero;
      for (let i = 0; i < bytes.length; i++) bytes[i] = i * 2 + zero;
      for (let i = 0; i < bytes.length; i++) sum += bytes[i] * i;
      console.log(sum, bytes[47], bytes[48 + zero], bytes[119 + zero]);`);
    expect(printed).toEqual(["1137640 94 96 238"]);
  });

  test("300 nibbles fit", async () => {
    const printed = await printedBy(`${OPAQUE}
      const nibbles = array<u4>(300);
      let sum: u12 = 0;
      for (let i = 0; i < nibbles.length; i++) nibbles[i] = (i >> 3) + zero;
      for (const nibble of nibbles) sum += nibble;
      console.log(sum, nibbles[299 + zero]);`);
    expect(printed).toEqual(["2020 5"]);
  });

  test("booleans lie four to a nibble", async () => {
    const build = await released(`
      const isComposite = array<boolean>(500);
      let primes: u8 = zero;
      for (let n = 2; n < isComposite.length; n++) {
        if (isComposite[n]) continue;
        primes++;
        for (let multiple = 2 * n; multiple < 500; multiple += n) isComposite[multiple] = true;
      }
      show8(primes);`);
    expect(shownBy(build)).toBe("f5");
    expect(build.usage.ram.used).toBeLessThan(150);
  });

  test("the last booleans get a nibble even if they do not fill it", async () => {
    const printed = await printedBy(`${OPAQUE}
      const flags = array<boolean>(11);
      for (let i = zero; i < 11; i++) flags[i] = i % 3 === 0;
      console.log(flags[7], flags[8], flags[9], flags[10]);`);
    expect(printed).toEqual(["false false true false"]);
  });

  test("an element that has been read keeps its value when the array is written", async () => {
    const build = await released(`
      const cells = array<u4>(16);
      for (let i = zero; i < 3; i++) {
        const old = cells[zero];
        cells[zero] = port.B.read() - i;
        port.E.write(old);
        port.F.pin(0).toggle();
      }`);
    expect(shownBy(build)).toBe("0fe");
  });

  test("many small arrays share a page", async () => {
    const build = await released(`
      const [a, b, c] = [array<u12>(3), array<u12>(3), array<u8>(4)];
      for (let i = zero; i < 3; i++) {
        a[i] = 0x123 * (i + 1);
        b[i] = a[i] + 0x111;
        c[i] = b[i] >> 4;
      }
      for (let i = zero; i < 3; i++) show8(c[i] ^ a[i] ^ b[i]);`);
    expect(shownBy(build)).toBe("434245");
    expect(build.instructions.filter(({ mnemonic }) => mnemonic === "MPG")).toEqual([]);
  });
});

test("forty booleans that two functions use take ten nibbles", async () => {
  const names = Array.from({ length: 40 }, (_, at) => `flag${at}`);
  const program = `${OPAQUE}${names.map((name) => `let ${name} = false;`).join("\n")}
    function set(): void { ${names.map((name, at) => `${name} = zero === ${at % 3};`).join("\n")} }
    set();
    flag1 = !flag1;
    console.log(${names.join(", ")});`;
  expect((await compileText(program)).usage.ram.used).toBeLessThan(14);
  const expected = names.map((_, at) => at % 3 === 0 || at === 1).join(" ");
  expect(await printedBy(program)).toEqual([expected]);
});

describe("tables in ROM", () => {
  test("an element takes a word for each byte, and ten bits take one", async () => {
    const build = await released(`
      const TEN: readonly u12[] = [1000, 3, 513];
      const WIDE: readonly i32[] = [-2, 0x12345678];
      show32(TEN[zero] + TEN[zero + 2]);
      show32(WIDE[zero] * WIDE[zero + 1]);`);
    expect(shownBy(build)).toBe("9e500000013579bd");
    expect(build.usage.rom.tables).toBe(3 + 2 * 4);
  });

  test("one too large for a known address works on a part with a narrow RPT", async () => {
    const values = Array.from({ length: 1500 }, (_, at) => (at * 7) % 1000);
    const program = `${OPAQUE}const T: readonly u12[] = [${values}]; console.log(T[1499 - zero]);`;
    const build = await compileText(program, { chip: "NY6A", emit: ["machine"] });
    expect(build.stages.machine).not.toContain("RPT5");
    expect(await printedBy(program, { chip: "NY6A" })).toEqual(["493"]);
  });

  test("the interrupt routine has its own data pointer and its own routines", async () => {
    const build = await released(`
      const T: readonly u8[] = [${Array.from({ length: 200 }, (_, at) => at + 1)}];
      let ticks: u4 = 0;
      let product: u16 = 0;
      onInterrupt("256us", () => {
        ticks++;
        product = T[ticks] * T[ticks + 100];
      });
      let sum: u32 = 0;
      for (const value of T) sum += value * (value + zero);
      show32(sum);
      show4(product > 0 ? 1 : 0);`);
    expect(shownBy(build)).toBe("ceef82001");
  });
});

describe("switch", () => {
  const dispatch = (values: number[]) =>
    released(`
      for (let i = -1; i < 12; i++) {
        switch (i * ${values[1]} + zero) {
          ${values.map((value, at) => `case ${value}: sfr.VOL = ${at}; show4(${at + 1}); break;`).join("\n")}
          default: show4(0);
        }
      }`);
  const digits = Array.from({ length: 10 }, (_, at) => at);

  test.each([
    ["dense cases use a jump table", digits, true],
    ["sparse cases use comparisons", digits.map((digit) => digit * 37), false],
  ])("%s", async (_, values, usesTable) => {
    const build = await dispatch(values);
    expect(shownBy(build)).toBe("0123456789a00");
    expect(build.stages.machine!.includes("goto one of")).toBe(usesTable);
  });
});

test("a release build shares a run of instructions that many places repeat", async () => {
  const step = (at: number) => `x = (x >> 1) ^ y; y += x + 1; sfr.VOL = ${at % 16};`;
  const steps = Array.from({ length: 24 }, (_, at) => step(at)).join("\n");
  const program = `let x: u12 = 1 + zero; let y: u12 = 3 + zero; ${steps} show8(y as u8);`;
  let [x, y] = [1, 3];
  for (let at = 0; at < 24; at++) y = (y + (x = (x >> 1) ^ y) + 1) & 0xfff;
  const build = await released(program);
  expect(shownBy(build)).toBe((y & 15).toString(16) + ((y >> 4) & 15).toString(16));
  expect(build.stages.machine).toContain("CALL shared");
});
