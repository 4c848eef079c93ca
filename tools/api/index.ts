// What `import ... from "ny6"` gives. docs/testing.md describes it.
import { BuiltProgram, buildProgram } from "./program.ts";
import { stressProgram } from "./stress.ts";
import { SimulatedToy } from "./toy.ts";
import type {
  BuildOptions,
  Program,
  ProgramInput,
  SimulateOptions,
  StressOptions,
  StressReport,
  Toy,
} from "./types.ts";

export { BuildError, FirmwareFault } from "./errors.ts";
export type * from "./types.ts";

/** Builds a source, assembly or ROM file, or source text. Rejects with a BuildError. */
export function compile(input: ProgramInput, options: BuildOptions = {}): Promise<Program> {
  return buildProgram(input, "main.ny6.ts", options);
}

/** As `compile`, but text is taken as assembly. */
export function assemble(input: ProgramInput, options: BuildOptions = {}): Promise<Program> {
  return buildProgram(input, "main.asm", options);
}

/** A toy at power-on, from a built program or from whatever `compile` takes. */
export async function simulate(
  input: Program | ProgramInput,
  options: SimulateOptions = {},
): Promise<Toy> {
  const program =
    input instanceof BuiltProgram
      ? input
      : await buildProgram(input as ProgramInput, "main.ny6.ts", options);
  return new SimulatedToy(program.loaded, options.seed);
}

/** Plays with a toy at random, as `ny6 stress` does. Source is played in both of its builds. */
export function stress(
  input: Program | ProgramInput,
  options: StressOptions = {},
): Promise<StressReport> {
  return stressProgram(input, options);
}

/** Leads a pin of one toy to a pin of another. From then on, running either toy runs both. */
export function wire(from: Toy, output: string, to: Toy, input: string): void {
  SimulatedToy.link(from, to, (linked, source, target) =>
    linked.wire(source, output, target, input),
  );
}

/** Points one toy's infrared sender at another's receiver. From then on, running either runs both. */
export function beam(from: Toy, to: Toy): void {
  SimulatedToy.link(from, to, (linked, source, target) => linked.beam(source, target));
}
