export type FaultCode =
  | "stack-overflow"
  | "stack-underflow"
  | "pointer-overwritten"
  | "missing-page"
  | "missing-channel"
  | "not-code"
  | "outside-rom"
  | "unknown-value"
  | "not-sound"
  | "spi-misuse";

/** Thrown where the chip would go wrong silently. The machine catches it and stops. */
export class ChipFault extends Error {
  constructor(
    /** A FaultCode, or the code of a check that the compiler put in the program. */
    readonly code: FaultCode | (string & {}),
    message: string,
    /** The instruction to blame, if it is not the current one. */
    readonly address?: number,
  ) {
    super(message);
  }
}
