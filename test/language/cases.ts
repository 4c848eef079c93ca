import { expect, test } from "vitest";
import { OPAQUE, printedBy, tryCompile } from "../support/firmware.ts";

const withZero = (source: string) => (/\bzero\b/.test(source) ? OPAQUE.trim() + source : source);

/** The program, in which `zero` is 0 but only at run time, logs these lines on the emulator. */
export function prints(title: string, source: string, ...lines: string[]) {
  test(title, async () => expect(await printedBy(withZero(source))).toEqual(lines));
}

/** The program gets just the diagnostics that its `// code: pattern` comments name, on their lines. */
export function reports(title: string, source: string) {
  test(title, async () => {
    const expected = source.split("\n").flatMap((text, at) => {
      const [, code, pattern] = /\/\/ ([a-z-]+): (.*)$/.exec(text) ?? [];
      return code ? [{ line: at + 1, code, text: expect.stringMatching(pattern) }] : [];
    });
    const { diagnostics } = await tryCompile(withZero(source));
    const found = diagnostics.map(({ span, code, message, help }) => ({
      line: span?.file.position(span.start).line,
      code,
      text: `${message} ${help}`,
    }));
    expect(found).toEqual(expected);
  });
}
