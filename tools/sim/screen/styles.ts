// Every look that a cell can have, as [with colour, without]. The 16 basic colours follow the user's theme.

export const STYLES = {
  plain: ["", ""],
  strong: ["1", "1"],
  faint: ["2", "2"],
  inverse: ["7", "7"],
  title: ["1;36", "1"],
  key: ["1;33", "1"],
  chosen: ["1;36;4", "1;4"],
  current: ["30;43", "7"],
  changed: ["30;46", "7"],
  error: ["1;31", "1"],
  red: ["31", ""],
  green: ["32", ""],
  yellow: ["33", ""],
  blue: ["94", ""],
  magenta: ["35", ""],
  cyan: ["36", ""],
} as const;

export type Style = keyof typeof STYLES;

export type Span = string | readonly [text: string, style: Style];
export type Line = readonly Span[];
