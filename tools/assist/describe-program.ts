// Gathers the insights of a build: line costs for any program, and for source what its names stand for.
import { nameKey } from "../../compiler/assembler/names.ts";
import type { Build } from "../../compiler/compile.ts";
import { append } from "../../compiler/lists-by-key.ts";
import type { Binding } from "../../lang/check/program.ts";
import { counted } from "../../lang/plain-text.ts";
import type { Span } from "../../lang/source.ts";
import type { Call, Declarator } from "../../lang/syntax/ast.ts";
import { type ExplainedLine, explainProgram } from "../explain/program.ts";
import type { LoadedProgram } from "../host/load.ts";
import { describeData } from "./describe-data.ts";
import { Wiring } from "./describe-pins.ts";
import { Storage } from "./describe-variables.ts";
import type { Insights, LineInsights } from "./insights.ts";
import { type Description, isWithin, listed } from "./description.ts";
import { type TreeNode, walkTree } from "./tree.ts";

/** More would push the editor's own help out of sight. */
const MOST_INSTRUCTIONS = 8;

export function describeProgram({ build, assembly }: LoadedProgram): Insights {
  const symbols = [...(assembly?.symbols ?? [])].map(
    ([name, value]) => [nameKey(name), value] as const,
  );
  const insights: Insights = { files: new Map(), symbols: new Map(symbols) };
  const program = build ?? assembly;
  if (!program) return insights;
  const files = build?.checked.modules.map(({ file }) => file) ?? program.debugInfo.files;
  for (const { path, text, isLibrary } of files)
    if (!isLibrary) insights.files.set(path, { text, lines: new Map() });
  for (const line of explainProgram(program).lines) {
    const found = line.words > 0 && lineAt(insights, line.file, line.line);
    if (found) found.cost = costOf(line, build !== undefined);
  }
  if (build) describeSource(build, insights);
  return insights;
}

function lineAt({ files }: Insights, path: string, line: number): LineInsights | undefined {
  const lines = files.get(path)?.lines;
  if (lines && !lines.has(line)) lines.set(line, { remarks: [], hints: [] });
  return lines?.get(line);
}

function costOf(
  { words, cycles, instructions }: ExplainedLine,
  isCompiled: boolean,
): LineInsights["cost"] {
  // A line of assembly that is one instruction shows its own cost.
  if (!isCompiled && instructions.length === 1) return undefined;
  const hint = `${counted(words, "word")}, ${counted(cycles, "cycle")}`;
  const shown = instructions.slice(0, MOST_INSTRUCTIONS);
  const width = Math.max(...shown.map(({ text }) => text.length));
  const rows = shown.map(({ text, reason }) => `${text.padEnd(width)}  ; ${reason}`);
  const more = instructions.length - shown.length;
  const card = {
    heading: `This line: ${hint}`,
    paragraphs: ["Each instruction is counted once, without what it calls. A cycle is 0.5 us."],
    listing: more > 0 ? [...rows, `; and ${more} more`] : rows,
  };
  return { card, hint };
}

const isInstrument = ({ callee }: Call): boolean =>
  callee.kind === "Identifier" && callee.name === "instrument";

function describeSource(build: Build, insights: Insights): void {
  const [storage, wiring] = [new Storage(build), new Wiring(build)];
  const statements = build.checked.modules.flatMap(({ file, body }) =>
    file.isLibrary ? [] : body,
  );
  const declarators = new Map<Binding | undefined, Declarator>();
  /** The places that make constant arrays and instruments, by name. */
  const makers = new Map<string, Span[]>();
  walkTree(statements, (node) => {
    if (node.kind === "Declarator" && node.target.kind === "Identifier") {
      declarators.set(node.target.binding, node);
      if (node.init?.kind !== "Call" || !isInstrument(node.init))
        append(makers, node.target.name, node.target.span);
    }
    if (node.kind === "Call" && isInstrument(node) && node.args[0]?.kind === "String")
      append(makers, node.args[0].value, node.span);
  });
  const data = describeData(build, (name) => {
    const [only, another] = makers.get(name.replace(/\[\d+\]/g, "")) ?? [];
    return another ? undefined : only;
  });

  function add(
    { file, start, end }: Span,
    found: Description | undefined,
    isHinted: boolean,
  ): void {
    if (!found) return;
    const { line, column } = file.position(start);
    const own = lineAt(insights, file.path, line);
    const to = Math.min(column - 1 + end - start, file.lineText(line).length);
    own?.remarks.push({ from: column - 1, to, card: found.card });
    if (isHinted && found.hint && !own?.hints.includes(found.hint)) own?.hints.push(found.hint);
  }

  /** The sounds and tables that a constant was made from. */
  function dataIn(binding: Binding): Description | undefined {
    const span = declarators.get(binding)?.span;
    const own = data.filter((each) => span && isWithin(each.span, span));
    const isFunction = declarators.get(binding)?.init?.kind === "Function";
    if (own.length <= 1 || isFunction) return isFunction ? undefined : own[0];
    return {
      card: {
        heading: binding.name,
        paragraphs: listed(own.map(({ card, hint }) => `\`${card.heading}\`: ${hint}`)),
      },
    };
  }

  const known = new Map<Binding, Description | undefined>();
  function describeName(binding: Binding): Description | undefined {
    const declarator = declarators.get(binding);
    const pins =
      binding.kind === "const" && declarator?.init ? wiring.ofPins(declarator.init) : undefined;
    return storage.ofName(binding, declarator) ?? wiring.ofPart(binding) ?? pins ?? dataIn(binding);
  }

  const declaresPart = (node: TreeNode): boolean =>
    node.kind === "Declarator" &&
    node.target.kind === "Identifier" &&
    wiring.ofPart(node.target.binding) !== undefined;

  for (const each of data) add(each.span, each, true);
  walkTree(statements, (node, ancestors) => {
    if (node.kind === "Identifier" && node.binding?.span && !node.binding.span.file.isLibrary) {
      const { binding, span } = node;
      if (!known.has(binding)) known.set(binding, describeName(binding));
      const isDeclaration = binding.span!.file === span.file && binding.span!.start === span.start;
      add(span, known.get(binding), isDeclaration);
    } else if (node.kind === "Member") {
      const field = storage.ofMember(node, ancestors, (binding) => declarators.get(binding));
      add(node.nameSpan, field, false);
    } else if (node.kind === "Field") add(node.key.span, storage.ofField(node), true);

    const isWholePin = wiring.isWhole(node, ancestors.at(-1));
    if (isWholePin) add(node.span, wiring.ofPins(node), !ancestors.some(declaresPart));
  });
}
