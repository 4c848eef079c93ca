import { generateLang } from "../../scripts/generate-lang.ts";

/** Errors in the standard library are printed here, and fail the tests that use it. */
export async function setup() {
  await generateLang();
}
