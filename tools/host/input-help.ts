import { didYouMean } from "../../lang/suggest.ts";
import type { InputError } from "../../runtime/inputs/input.ts";

/** How to mend an input, with the closest name if one was misspelled. */
export function inputHelp({ names, help }: InputError): string {
  const closest = names && didYouMean(names.written, names.known);
  return closest ? `${closest} ${help}` : help;
}
