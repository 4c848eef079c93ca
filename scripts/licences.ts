// The licences that must go with a bundle.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";
import { packageRoot } from "../tools/host/package-root.ts";

const read = (...path: string[]): string => readFileSync(join(packageRoot(), ...path), "utf8");

/** The folders of the packages that went into a bundle. */
export function packagesIn({ inputs }: Metafile): string[] {
  return Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
}

/** ny6's own licence, then `lgplNotice` with the LGPL, then each package's. */
export function licencesText(lgplNotice: string, packages: Iterable<string>): string {
  return [
    read("LICENSE"),
    `${lgplNotice}\n\n${read("scripts", "licences", "LGPL-2.1.txt")}`,
    ...[...new Set(packages)].toSorted().map(licenceOf),
  ].join(`\n\n${"-".repeat(100)}\n\n`);
}

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(read(folder, "package.json"));
  const file = readdirSync(join(packageRoot(), folder)).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version} (${license})${file ? `\n\n${read(folder, file).trim()}` : ""}`;
}
