import { describe, expect, test } from "vitest";
import { encode } from "../../chip/encoding.ts";
import { toneWav } from "../sound/media.ts";
import { assembleText, tryAssemble } from "../support/assemble.ts";

const words = (text, files) => [
  ...assembleText(`ORG 0x400\n${text}`, files).rom.words.subarray(0x400),
];

describe("values", () => {
  test.each([
    ["0x1F, 1FH, H'1F', h'1f', 0B1H", [31, 31, 31, 31, 0xb1]],
    ["D'12', 12, 012, b'1011', 1011b", [12, 12, 12, 11, 11]],
    ["1+2*3, (1+2)*3, 7/2, -7/2+10, 1<<4|1, 0xF0>>4&3, 5^1, ~0&7", [7, 9, 3, 7, 17, 3, 4, 7]],
    ["1<2, 2<=1, 3==3, 3=3, 3!=3, 3<>4, 1&&0, 0||2, !5, 0&&1/0", [1, 0, 1, 1, 0, 1, 0, 1, 0, 0]],
    ["Low 0xABCDEF, mid(0xABCDEF), HIGH 0xABCDEF", [0xef, 0xcd, 0xab]],
    [
      "Low0 0xABCDEF, Low1 0xABCDEF, Mid0 0xABCDEF, Mid1 0xABCDEF, High0 0xABCDEF, High1 0xABCDEF",
      [15, 14, 13, 12, 11, 10],
    ],
    ["Low1(0x20)+1, Low $, 0x100000000>>31, -1", [3, 0, 2, 0x3ff]],
  ])("%s", (values, expected) => expect(words(`DW ${values}`)).toEqual(expected));

  test("operators bind as in C, and so as in JavaScript", () => {
    const operators = ["|", "^", "&", "<<", ">>", "+", "-", "*", "%"];
    const sums = operators.flatMap((first) => operators.map((second) => `29${first}3${second}1`));
    const values = sums.map((sum) => `(${sum})&255`);
    expect(words(`DW ${values}`)).toEqual(new Function(`return [${values}]`)());
  });

  test("a 4-bit literal may be negative", () => {
    expect(words("ANDL ~(1<<3)\nMVLA -16")).toEqual([
      ...encode("ANDL", [7]),
      ...encode("MVLA", [0]),
    ]);
  });
});

describe("names", () => {
  test("take any case, any script and @", () => {
    expect(words("计数 EQU 3\nGröße@1 equ 4\nDW 计数, GRÖßE@1")).toEqual([3, 4]);
  });

  test("may be those of instructions and selectors", () => {
    expect(
      words("stop: STOP\nlow EQU 2\nplay: DW Low stop, low, low+1, Low play").slice(1),
    ).toEqual([0, 2, 3, 1]);
  });

  test("may be used above their definition, even by IF, FOR and ORG", () => {
    const text =
      "IF big\nDW a\nENDIF\nFOR i=1 TO n\nDW i\nENDFOR\na EQU b+1\nb EQU Low last\nbig EQU 1\nn EQU 2\nlast:";
    expect(words(text)).toEqual([4, 1, 2]);
  });

  test("a VARIABLE has the value that it had on that line", () => {
    expect(words("VARIABLE n=1\nDW n\nn=n+5\nDW n\nn = 0")).toEqual([1, 6]);
  });
});

describe("macros", () => {
  test("#DEFINE is expanded before arguments are split", () => {
    expect(
      words(
        "#DEFINE FLAG 2,bit\n#define bit 3\nboth MACRO a,b\nDW b,a\nENDM\nboth flag\nINTSB FLAG",
      ),
    ).toEqual([3, 2, ...encode("INTSB", [2, 3])]);
  });

  test("LOCAL labels are new in each call, and can be passed on", () => {
    const text = "put MACRO x\nDW Low x\nENDM\nm MACRO\nLOCAL x,y\nx: put y\ny: put x\nENDM\nm\nm";
    expect(words(text)).toEqual([1, 0, 3, 2]);
  });

  test("a call may come above its macro, also one in an included file", () => {
    const files = { "late.inc": "inner MACRO v\nDW v\nENDM" };
    expect(
      words(
        "first: outer 5\nDW Low after\nafter:\nouter MACRO v\ninner v+1\nENDM\nINCLUDE late.inc",
        files,
      ),
    ).toEqual([6, 2]);
  });

  test("a macro below thousands of its calls is found", () => {
    expect(words("FOR i=1 TO 3000\nlate\nENDFOR\nlate MACRO\nNOP\nENDM")).toHaveLength(3000);
  });

  test("a selector takes a negative argument", () => {
    expect(words("low EQU 5\nm MACRO v\nDW Low v, low-1, low - 1\nENDM\nm -2")).toEqual([
      0xfe, 4, 4,
    ]);
  });

  test("recursion ends at an IF", () => {
    expect(words("down MACRO n\nIF n>0\nDW n\ndown n-1\nENDIF\nENDM\ndown 3")).toEqual([3, 2, 1]);
  });
});

describe("blocks", () => {
  test("IF, IFDEF and IFNDEF nest, and what they leave out is not read", () => {
    const text = `#DEFINE on\nIFDEF on\n#IFNDEF off\nDW 1\n#ELSE\n“junk\n#ENDIF\nELSE\nIF 1\nERROR no\nENDIF\nENDIF\nIF 0\nDW 2\nELSE\nDW 3\nENDIF`;
    expect(words(text)).toEqual([1, 3]);
  });

  test("FOR is inclusive, and may run no turn", () => {
    expect(
      words("FOR i=1 TO 2\nFOR j=i TO 2\nDW i*10+j\nENDFOR\nENDFOR\nFOR i=1 TO 0\nDW 9\nENDFOR"),
    ).toEqual([11, 12, 22]);
  });

  test("SWITCH falls through until BREAK", () => {
    const text =
      "FOR i=0 TO 3\nSWITCH i\nCASE 0\nDW 10\nCASE 1:\nDW 11\nBREAK\nCASE 2\nIF 1\nBREAK\nENDIF\nDEFAULT:\nDW 99\nENDSW\nENDFOR";
    expect(words(text)).toEqual([10, 11, 11, 99]);
  });

  test("nothing after END is read", () => {
    expect(words("DW 1\nEND\nIF what")).toEqual([1]);
  });

  test("MESSG shows its text and the build goes on", () => {
    const { assembly, diagnostics } = tryAssemble('MESSG "a; b"');
    expect(assembly).toBeDefined();
    expect(diagnostics).toMatchObject([{ severity: "warning", message: "a; b" }]);
  });
});

describe("files", () => {
  test("paths take backslashes, spaces and another case, quoted or bare", () => {
    const files = {
      "My Lib/a.inc": "DW 1\n#include ..\\b-2 (old).INC ; note",
      "b-2 (old).inc": "DW 2",
    };
    expect(words('#INCLUDE "my lib\\A.INC"\ninclude My Lib\\a.inc', files)).toEqual([1, 2, 1, 2]);
  });

  test("files that include each other behind guards are read once", () => {
    const guarded = (name, other, word) =>
      `IFNDEF ${name}\n#DEFINE ${name}\n#INCLUDE ${other}\nDW ${word}\nENDIF`;
    expect(
      words("#INCLUDE a.h", { "a.h": guarded("A_H", "b.h", 1), "b.h": guarded("B_H", "a.h", 2) }),
    ).toEqual([2, 1]);
  });

  test("the program's own NY6.h wins over the built-in one", () => {
    expect(words("#INCLUDE NY6.h\nDW PA")).toEqual([0x14]);
    expect(words("#INCLUDE NY6.h\nDW PA", { "ny6.H": "PA EQU 9" })).toEqual([9]);
  });

  test("#INCLUDATA encodes a sound, with the codec that its comment names", () => {
    const files = { "a.wav": toneWav(440, 125) };
    const { debugInfo } = assembleText(
      'ORG 0x400\n#INCLUDATA "A.wav"\nORGALIGN 16\nINCLUDATA a.wav ;ny6: codec=pcm',
      files,
    );
    const [adpcm, pcm] = debugInfo.regions;
    expect([adpcm.kind, adpcm.name]).toEqual(["sound", "A.wav"]);
    expect(adpcm.words / 1000).toBeCloseTo(0.41, 1);
    expect(pcm.words / 1000).toBeCloseTo(1.01, 1);
  });

  test("UTF-16, CR and tabs change nothing", () => {
    const text = "\uFEFF; 测试\r\tORG\t0x400\rgo:\tJMP\u00a0go";
    const expected = assembleText("ORG 0x400\ngo: JMP go").rom;
    expect(assembleText(Buffer.from(text, "utf16le")).rom).toEqual(expected);
  });
});

test("debug information gives each instruction its line and macro calls, and names RAM", () => {
  const { debugInfo } = assembleText(
    "n EQU 9\nbump MACRO\nINCM n\nENDM\nORG 0x400\ngo: MPG 2\nbump",
  );
  expect(debugInfo.lines).toEqual([
    { address: 0x400, words: 1, file: 0, line: 6 },
    { address: 0x401, words: 1, file: 0, line: 3, inlinedAt: [{ file: 0, line: 7 }] },
  ]);
  expect(debugInfo.regions).toEqual([{ kind: "code", name: "go", address: 0x400, words: 2 }]);
  expect(debugInfo.variables).toMatchObject([{ name: "n", places: [{ nibbles: [2 * 64 + 9] }] }]);
});
