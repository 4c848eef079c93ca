export const MAX_INCLUDE_DEPTH = 64;
/** Macro calls inside macro calls, and #DEFINEs that name #DEFINEs. */
export const MAX_MACRO_DEPTH = 100;
export const MAX_MACRO_CALLS = 200_000;
/** IF, FOR, SWITCH and MACRO blocks inside each other, counted through calls and includes. */
export const MAX_BLOCK_DEPTH = 500;
/** Lines assembled, counting each turn of a FOR and each macro call. */
export const MAX_EXPANDED_LINES = 1_000_000;
export const MAX_EXPANDED_TOKENS = 8_000_000;
export const MAX_LINE_TOKENS = 4096;
export const MAX_BRACKET_DEPTH = 200;
/** Operators and EQUs that one value rests on, counted in depth. */
export const MAX_EVALUATION_DEPTH = 2500;
/** Readings of the text, while IF, FOR, ORG or a macro call names something further down. */
export const MAX_PASSES = 6;
export const MAX_ERRORS = 1000;
