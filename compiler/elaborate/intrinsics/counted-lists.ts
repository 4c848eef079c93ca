// For the library's `filter` and its kin, whose results have a length that only the run can tell.

import { makeArray } from "../data/arrays.ts";
import { capacityOf } from "../data/elements.ts";
import { allowGrowth, appendCounted, keepCount, push } from "../data/growth.ts";
import type { Native } from "../values/entities.ts";
import { constantOf, INVALID } from "../values/value.ts";
import { pure } from "./native.ts";

export const COUNTED_LISTS: readonly Native[] = [
  pure("emptyList", (frame, { args: [like, keepsType], site, span }) => {
    if (like.kind !== "array") return INVALID;
    const isSameType = constantOf(keepsType) === 1n || like.isTyped;
    const options = { span, element: isSameType ? like.element.type : undefined, isHidden: true };
    const list = makeArray(frame, site, [], options);
    list.isTyped = like.isTyped;
    if (list.isTransient) return list;
    const growth = allowGrowth(frame, list);
    growth.capacity.add(frame.walk, BigInt(capacityOf(frame, like)));
    keepCount(frame, list, growth);
    return list;
  }),
  pure("append", (frame, { args: [list, value], span }) => {
    if (list.kind !== "array") return;
    if (list.isTransient) push(frame, list, value, span, false);
    else appendCounted(frame, list, value, span);
  }),
];
