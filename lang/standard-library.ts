import packed from "./generated/library.ts";
import type { Library } from "./library.ts";

/** `stdlib/` as it was at the last `npm run generate`. */
export const STANDARD_LIBRARY: Library = packed;
