export interface Figure {
  name: string;
  measured: string;
  baseline: string;
  target: string;
  isMet: boolean;
}

/** As a Markdown table. */
export function figureReport(figures: Figure[]): string {
  const rows = figures.map(({ name, measured, baseline, target, isMet }) => [
    name,
    measured,
    baseline,
    isMet ? target : `${target} (MISSED)`,
  ]);
  return [["work", "measured", "baseline", "target"], Array(4).fill("---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}
