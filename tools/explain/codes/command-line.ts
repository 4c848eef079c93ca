import type { CodeEntry } from "../code-entry.ts";

const source = "port.B.write(1);\n";
const files = { "main.asm": "; My own work.\n" };

export const COMMAND_LINE_CODES: readonly CodeEntry[] = [
  {
    code: "command-line",
    kind: "error",
    title: "The command line is wrong",
    reason:
      "A command, an option or an option's value is not one that ny6 knows. The exit status is " +
      "2, and nothing is written. `ny6 COMMAND --help` lists the options, with examples.",
    wrong: { source, command: "build main.ny6.ts --chip NY7" },
    mended: { source, command: "build main.ny6.ts --chip NY6B" },
  },
  {
    code: "unwritable-file",
    kind: "error",
    title: "An output file cannot be written",
    reason:
      "Either the system refused, or a file of that name is there that ny6 did not write, or " +
      "that was edited since. ny6 never overwrites such a file, and writes all of its outputs " +
      "or none.",
    wrong: { source, files, command: "build main.ny6.ts -o ." },
    mended: { source, files, command: "build main.ny6.ts -o build" },
  },
  {
    code: "internal-error",
    kind: "error",
    title: "ny6 itself went wrong",
    reason:
      "This is a fault in ny6, not in your program, so there is no example of it. Run the " +
      "command again with NY6_DEBUG=1 in the environment to see where, and report that together " +
      "with the program.",
  },
];
