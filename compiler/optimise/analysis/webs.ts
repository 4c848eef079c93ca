// Groups a variable's writes into webs: those that one read can see must share storage.

import type { Variable } from "../../ir/ir.ts";
import { append } from "../../lists-by-key.ts";
import type { Value, ValueGraph } from "./values.ts";

export interface Webs {
  /** Each web is a list of writes. A variable that is not local, or is pinned, has one web. */
  readonly byVariable: Map<Variable, Value[][]>;
  webOf(value: Value): Value[] | undefined;
}

export function findWebs(graph: ValueGraph): Webs {
  const { usage, values } = graph;
  const leaders = new Int32Array(values.length).map((_, id) => id);
  const leaderOf = ({ root: { id } }: Value): number => {
    while (leaders[id] !== id) id = leaders[id] = leaders[leaders[id]];
    return id;
  };

  const readPhis = new Set<Value>();
  const noteRead = ({ root }: Value): void => void (root.kind === "phi" && readPhis.add(root));
  graph.forEachSite(({ inputs }) => inputs.forEach(noteRead));
  for (const phi of readPhis)
    for (const input of phi.inputs) {
      leaders[leaderOf(input)] = leaderOf(phi);
      noteRead(input);
    }

  const byVariable = new Map<Variable, Value[][]>();
  const byLeader = new Map<number, Value[]>();
  for (const value of values) {
    const { variable, kind } = value;
    if (!variable || (kind !== "result" && kind !== "cell")) continue;
    const isWhole = !usage.isLocal(variable) || usage.isPinned(variable);
    const web = isWhole ? byVariable.get(variable)?.[0] : byLeader.get(leaderOf(value));
    if (web) web.push(value);
    else {
      append(byVariable, variable, [value]);
      if (!isWhole) byLeader.set(leaderOf(value), byVariable.get(variable)!.at(-1)!);
    }
  }
  return { byVariable, webOf: (value) => byLeader.get(leaderOf(value)) };
}
