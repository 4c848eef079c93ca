// Writes the modules that are derived from other files. Builds, tests and type checks need them.
import { generateLang } from "./generate-lang.ts";

if (!(await generateLang())) process.exitCode = 1;
