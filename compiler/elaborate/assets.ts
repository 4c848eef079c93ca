import type { Diagnostics } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import type { Address } from "../ir/ir.ts";

/** A compile-time value as ordinary data. An `Address` is told from a record by its `block`. */
export type AssetData =
  | undefined
  | number
  | string
  | boolean
  | Address
  | readonly AssetData[]
  | { readonly [key: string]: AssetData };

/** Answers the library's `asset()` calls. */
export interface AssetImporter {
  /**
   * Called once for each distinct kind, arguments and span in a build. `span` is the user's call,
   * whose file a path is relative to. Returns undefined after reporting an error.
   */
  load(kind: string, args: readonly AssetData[], span: Span, diagnostics: Diagnostics): AssetData;
}
