/** Such as "0x01F". */
export function hex(value: number, digits: number = 1): string {
  const sign = value < 0 ? "-" : "";
  return `${sign}0x${Math.abs(value).toString(16).toUpperCase().padStart(digits, "0")}`;
}
