import { runCommandLine } from "../../tools/cli/command-line.ts";

export async function ny6(...args) {
  const result = { out: "", errors: "" };
  const status = await runCommandLine(args, {
    write: (text) => (result.out += text),
    writeError: (text) => (result.errors += text),
    isTerminal: false,
  });
  return { status, ...result };
}

export async function ny6Json(...args) {
  return JSON.parse((await ny6(...args, "--json")).out);
}
