import type { Diagnostics } from "../diagnostics.ts";
import type { Declarer } from "./declare.ts";
import type { Names } from "./names.ts";
import type { TypeResolver } from "./resolve-type.ts";
import type { Variable } from "./scope.ts";

/** What the walk over one program's statements and expressions works with. */
export interface Context {
  readonly diagnostics: Diagnostics;
  readonly names: Names;
  readonly types: TypeResolver;
  readonly declarer: Declarer;
  /** Checks that wait until every declaration has been seen. */
  readonly deferred: (() => void)[];
  /** Variables that earn a warning if nothing reads them. */
  readonly shouldBeRead: Variable[];
}
