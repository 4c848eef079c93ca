// Bundles the playground into dist/web/. Its scripts are classic ones, and the workers travel as
// text inside them, because a page opened from file:// may load neither modules nor workers.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { libraryDeclarations } from "../tools/host/declarations.ts";
import { packageRoot } from "../tools/host/package-root.ts";
import { writeWhole } from "../tools/host/write-files.ts";
import { readCourseFolder } from "../tools/learn/host/course-folder.ts";
import { packCourse, packFiles } from "../tools/web/host/pack.ts";
import { type SITE_FILES, siteFolder } from "../tools/web/host/site.ts";
import { isProjectName, isTextName, type PackedProject } from "../tools/web/project.ts";
import { buildManual } from "./build-manual.ts";
import { licencesText, packagesIn } from "./licences.ts";

const root = packageRoot();
const read = (...path: string[]): string => readFileSync(join(root, ...path), "utf8");

const MPG123_NOTICE = `mp3-decoder.js holds mpg123 (https://www.mpg123.de), compiled to WebAssembly by the package
mpg123-decoder. mpg123 is under the GNU Lesser General Public License, version 2.1, which follows.

Its source is at https://www.mpg123.de. The copy that was compiled, and the files that compile it, are
at https://github.com/eshaz/wasm-audio-decoders (mpg123 is the submodule modules/mpg123); the package's
version is given below.

The file stands alone so that it can be replaced. It sets MP3_DECODER to the text of a script, and that
script defines \`mpg123\` as the package's exports.`;

/** In the compiler's worker, the decoder is a global that mp3-decoder.js has defined. */
const decoderFromGlobal: Plugin = {
  name: "decoder-from-global",
  setup(builder) {
    const namespace = "decoder";
    builder.onResolve({ filter: /^mpg123-decoder$/ }, ({ path }) => ({ path, namespace }));
    builder.onLoad({ filter: /./, namespace }, () => ({
      contents: "export const { MPEGDecoder } = mpg123;",
    }));
  },
};

export async function buildPlayground(): Promise<void> {
  const packages: string[] = [];
  async function bundle(entry: string, options: BuildOptions = {}): Promise<string> {
    const { outputFiles, metafile } = await build({
      absWorkingDir: root,
      entryPoints: [entry],
      bundle: true,
      minify: true,
      target: "es2022",
      legalComments: "none",
      logLevel: "warning",
      ...options,
      metafile: true,
      write: false,
    });
    packages.push(...packagesIn(metafile));
    return outputFiles[0].text;
  }

  const [compiler, emulator, decoder, styles] = await Promise.all([
    bundle("tools/web/workers/compiler.ts", { plugins: [decoderFromGlobal] }),
    bundle("tools/web/workers/emulator.ts"),
    bundle("mpg123-decoder", { globalName: "mpg123" }),
    bundle("tools/web/page/styles/all.css"),
  ]);
  const define = {
    COMPILER_WORKER: JSON.stringify(compiler),
    EMULATOR_WORKER: JSON.stringify(emulator),
    API_DECLARATIONS: JSON.stringify(libraryDeclarations()),
    OWN_COURSE: JSON.stringify(packCourse(readCourseFolder())),
    EXAMPLES: JSON.stringify(readdirSync(join(root, "examples")).toSorted().map(packExample)),
  };
  const site: Record<(typeof SITE_FILES)[number], string> = {
    "playground.js": await bundle("tools/web/page/main.ts", { define }),
    "playground.css": styles,
    "manual.html": buildManual(root),
    "mp3-decoder.js": `var MP3_DECODER = ${JSON.stringify(decoder)};\n`,
    "licences.txt": licencesText(MPG123_NOTICE, packages),
    "index.html": read("tools/web/page/index.html"),
  };
  writeWhole(
    Object.entries(site).map(([name, contents]) => ({ path: join(siteFolder(), name), contents })),
  );
}

function packExample(name: string): PackedProject {
  const folder = join(root, "examples", name);
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => (isTextName(path) ? path.endsWith(".ny6.ts") : isProjectName(path)))
    .filter((path) => !path.startsWith("build/"))
    .toSorted();
  return {
    id: `example/${name}`,
    title: name[0].toUpperCase() + name.slice(1).replaceAll("-", " "),
    entry: "main.ny6.ts",
    files: packFiles(paths.map((path) => [path, readFileSync(join(folder, path))])),
  };
}
