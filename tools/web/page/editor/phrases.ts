import { EditorState } from "@codemirror/state";
import { t } from "../../../texts/texts.ts";

// prettier-ignore
const SEARCH_WORDS = [
  "Find", "Replace", "next", "previous", "all", "match case", "regexp", "by word", "replace",
  "replace all", "close",
] as const;

/** The editor's search panel, in the page's language. */
export const PHRASES = EditorState.phrases.of(
  Object.fromEntries(SEARCH_WORDS.map((word) => [word, t(`search.${word}`)])),
);
