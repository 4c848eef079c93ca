// Builds dist/editors/, which is all that an editor needs of ny6, and dist/ny6.vsix, the VS Code
// extension that carries a copy of it.
import { join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { zipSync } from "fflate";
import packageJson from "../package.json" with { type: "json" };
import { CODES, entriesFor, formatCode } from "../tools/explain/codes.ts";
import { packageRoot } from "../tools/host/package-root.ts";
import { writeWhole } from "../tools/host/write-files.ts";
import { ASSEMBLY_CONFIGURATION, ASSEMBLY_GRAMMAR } from "../tools/vscode/assembly-language.ts";
import manifest from "../tools/vscode/manifest.json" with { type: "json" };
import { licencesText, packagesIn } from "./licences.ts";

/** By path. */
type Files = Record<string, string>;

const LGPL_NOTICE = `The package mpg123-decoder holds mpg123 (https://www.mpg123.de), compiled to WebAssembly. mpg123 is under
the GNU Lesser General Public License, version 2.1, which follows. The copy that was compiled, and the files that
compile it, are at https://github.com/eshaz/wasm-audio-decoders (mpg123 is the submodule modules/mpg123).

The servers load each decoder from a package of its own in node_modules, so that it can be replaced.`;

const README = `# ny6

${manifest.description}.

Open a \`.ny6.ts\` or \`.asm\` file, and press F5. The manual's page is \`docs/editors.md\` in the ny6 package.
`;

class Bundler {
  readonly packages: string[] = [];
  /** The packages that are imported only when a sound needs them. They stay outside the bundle. */
  readonly decoders = new Set<string>();

  private readonly leavesDecodersOut: Plugin = {
    name: "leave-decoders-out",
    setup: (builder) =>
      builder.onResolve({ filter: /^[@\w][^:]*$/ }, ({ path, kind, importer }) => {
        if (kind !== "dynamic-import" || importer.includes("node_modules")) return undefined;
        this.decoders.add(path);
        return { path, external: true };
      }),
  };

  async bundle(entry: string, options: BuildOptions = {}): Promise<string> {
    const { outputFiles, metafile } = await build({
      absWorkingDir: packageRoot(),
      entryPoints: [entry],
      bundle: true,
      minifyWhitespace: true,
      minifySyntax: true,
      legalComments: "none",
      logLevel: "warning",
      platform: "node",
      target: "node20",
      mainFields: ["module", "main"],
      plugins: [this.leavesDecodersOut],
      ...options,
      metafile: true,
      write: false,
    });
    this.packages.push(...packagesIn(metafile));
    return outputFiles[0].text;
  }
}

/** Writes the servers, the panel and the explanations into `folder`, and gives them. */
export async function buildToolchain(folder: string, bundler = new Bundler()): Promise<Files> {
  const forPage = { platform: "browser", target: "es2022" } as const;
  const files: Files = {
    "servers.cjs": await bundler.bundle("tools/editor-servers.ts"),
    "panel.js": await bundler.bundle("tools/vscode/panel/main.ts", forPage),
    "panel.css": await bundler.bundle("tools/vscode/panel/panel.css", forPage),
  };
  for (const { code } of CODES)
    files[`explanations/${code}.txt`] = `${entriesFor(code).map(formatCode).join("\n")}\n`;
  writeWhole(
    Object.entries(files).map(([name, contents]) => ({ path: join(folder, name), contents })),
  );
  return files;
}

/** Writes the toolchain into `folder`, and gives the extension's file. */
export async function buildEditors(folder: string): Promise<Uint8Array> {
  const bundler = new Bundler();
  const toolchain = await buildToolchain(folder, bundler);
  const extension: Files = {
    "package.json": JSON.stringify({ ...manifest, version: packageJson.version }, undefined, 2),
    "README.md": README,
    "assembly-grammar.json": JSON.stringify(ASSEMBLY_GRAMMAR),
    "assembly-configuration.json": JSON.stringify(ASSEMBLY_CONFIGURATION),
    "extension.cjs": await bundler.bundle("tools/vscode/extension.ts", { external: ["vscode"] }),
  };
  for (const name of bundler.decoders) {
    extension[`node_modules/${name}/package.json`] = JSON.stringify({
      name,
      type: "module",
      main: "index.js",
    });
    extension[`node_modules/${name}/index.js`] = await bundler.bundle(name, {
      format: "esm",
      banner: { js: REQUIRE_IN_A_MODULE },
    });
  }
  const licences = licencesText(LGPL_NOTICE, bundler.packages);
  writeWhole([{ path: join(folder, "licences.txt"), contents: licences }]);
  return vsixOf({ ...extension, "licences.txt": licences, ...inFolder("editors", toolchain) });
}

const REQUIRE_IN_A_MODULE =
  'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';

const inFolder = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** A .vsix is a ZIP file with the extension in `extension/`, and two XML files that describe it. */
function vsixOf(extension: Files): Uint8Array {
  const { name, publisher, displayName, description, engines } = manifest;
  const types = {
    json: "application/json",
    js: "text/javascript",
    cjs: "text/javascript",
    css: "text/css",
    md: "text/markdown",
    txt: "text/plain",
    vsixmanifest: "text/xml",
  };
  const files: Files = {
    "[Content_Types].xml": `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
${Object.entries(types)
  .map(([ending, type]) => `  <Default Extension=".${ending}" ContentType="${type}"/>`)
  .join("\n")}
</Types>`,
    "extension.vsixmanifest": `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${packageJson.version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>`,
    ...inFolder("extension", extension),
  };
  const bytes = Object.entries(files).map(([path, text]) => [path, new TextEncoder().encode(text)]);
  // With one date for all, the same source always gives the same file.
  return zipSync(Object.fromEntries(bytes), { mtime: new Date(2000, 0), level: 3 });
}
