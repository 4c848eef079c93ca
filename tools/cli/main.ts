#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { loadBundle } from "./bundle.ts";

/** Filled in by the build. From source, the commands are imported. */
declare const BUNDLE_FILE: string | undefined;

const { runCommandLine } =
  typeof BUNDLE_FILE === "string"
    ? loadBundle(fileURLToPath(new URL(BUNDLE_FILE, import.meta.url))).exports
    : await import("./command-line.ts");

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE")
    process.stderr.write(`error: cannot write the output: ${error.message}\n`);
  process.exit(error.code === "EPIPE" ? undefined : 1);
});

process.exitCode = await runCommandLine(process.argv.slice(2), {
  write: (text) => process.stdout.write(text),
  writeError: (text) => process.stderr.write(text),
  isTerminal: process.stderr.isTTY === true,
});
