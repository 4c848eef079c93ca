import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { SourceFile } from "../../lang/source.ts";
import { suggest } from "../../lang/suggest.ts";
import { decodeText, MAX_TEXT_BYTES } from "../../lang/text.ts";

const decode = (bytes) => decodeText("a.ts", bytes, new Diagnostics())?.text;
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

describe("decoding", () => {
  const text = `// 测试 café\nlet größe = 1;\n`;
  const utf16 = (source) => Buffer.from(source, "utf16le");

  test.each([
    ["a byte-order mark", bytesOf(`\ufeff${text}`)],
    ["CRLF", bytesOf(text.replaceAll("\n", "\r\n"))],
    ["CR", bytesOf(text.replaceAll("\n", "\r"))],
    ["no final newline", bytesOf(text.trimEnd())],
    ["a DOS end-of-file mark", bytesOf(`${text}\x1a`)],
    ["no-break spaces", bytesOf(text.replaceAll(" ", "\u00a0"))],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a mark", utf16(text)],
    ["UTF-16BE without a mark", utf16(text).swap16()],
  ])("%s", (_, bytes) => expect(decode(bytes)).toBe(text));

  test.each([
    ["GBK", bytesOf("// ", [0xb2, 0xe2, 0xca, 0xd4]), "// 测试"],
    ["Big5 that ends in a backslash byte", bytesOf('"', [0xa6, 0xa8, 0xa5, 0x5c], '"'), '"成功"'],
    ["Windows-1252", bytesOf("/* caf", [0xe9], "*/ ", [0x93, 0x80, 0x94]), "/* café*/ “€”"],
    ["Windows-1252 that is also valid GBK", bytesOf("gr", [0xfc], "n"), "grün"],
  ])("%s", (_, bytes, expected) => expect(decode(bytes)).toBe(`${expected}\n`));

  test.each([
    [
      bytesOf("RIFF", [36, 0, 0, 0], "WAVEfmt ", [16, 0, 0, 0, 1, 0, 1, 0], Buffer.alloc(99)),
      /not a text/,
    ],
    [new Uint8Array(MAX_TEXT_BYTES + 1), /larger than 16 MB/],
  ])("refuses what is not source, case %#", (bytes, message) => {
    const diagnostics = new Diagnostics();
    expect(decodeText("a.ts", bytes, diagnostics)).toBeUndefined();
    expect(diagnostics.all[0].message).toMatch(message);
  });
});

test("suggestions are near misses only", () => {
  const names = ["onTimer", "delay", "led", "x"];
  const written = ["onTimr", "ONTIMER", "dealy", "lde", "y", "banana"];
  const expected = ["onTimer", "onTimer", "delay", "led", undefined, undefined];
  expect(written.map((name) => suggest(name, names))).toEqual(expected);
});

describe("formatting", () => {
  function diagnosticAt(text, marked, more = {}) {
    const start = text.indexOf(marked);
    const span = { file: new SourceFile("toy.ts", text), start, end: start + marked.length };
    return { severity: "error", code: "code", message: "Wrong.", span, ...more };
  }

  test("the marks line up under tabs and wide characters", () => {
    const diagnostic = diagnosticAt("\n\t灯.开(e\u0301);\n", "开", {
      help: "Mend it.",
      notes: [{ message: "Also this." }],
    });
    expect(formatDiagnostic(diagnostic).split("\n")).toEqual([
      "error[code]: Wrong.",
      "   --> toy.ts:2:4",
      "  2 |     灯.开(e\u0301);",
      "    |        ^^",
      "  note: Also this.",
      "  help: Mend it.",
    ]);
  });

  test("control characters never reach the terminal, and colour only when asked for", () => {
    const diagnostic = diagnosticAt("a \x1b[2J\u202e b\n", "b", { message: "Bell \x07." });
    expect(formatDiagnostic(diagnostic)).toMatch(/Bell <U\+0007>.*a <U\+001B>\[2J<U\+202E> b/s);
    expect(formatDiagnostic(diagnostic)).not.toContain("\x1b");
    expect(formatDiagnostic(diagnostic, { colour: true })).toContain("\x1b[1;31merror");
  });

  test("a long line is cut round the place", () => {
    const text = `${"a".repeat(5000)}HERE${"b".repeat(5000)}\n`;
    const [, , line, marks] = formatDiagnostic(diagnosticAt(text, "HERE")).split("\n");
    expect(line.length).toBeLessThan(180);
    expect(marks.indexOf("^^^^")).toBe(line.indexOf("HERE"));
  });
});
