import { assembleStatements } from "../../compiler/assembler/assemble.ts";
import { disassemble } from "../../compiler/assembler/disassemble.ts";
import { printListing } from "../../compiler/assembler/listing.ts";
import { printAssembly } from "../../compiler/assembler/print.ts";
import type { Statement } from "../../compiler/assembler/statement.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import type { LoadedProgram } from "./load.ts";

/** A program as assembly that stands alone, with macros and includes worked out, and as a listing. */
export function programText({ rom, debugInfo, build, assembly }: LoadedProgram): {
  assembly: string;
  listing: string;
} {
  if (assembly) {
    const { part, options, flash } = rom;
    const statements: Statement[] = [
      { kind: "target", part, options, flash },
      ...assembly.statements,
    ];
    return {
      assembly: printAssembly(statements),
      listing: printListing(assembly, assembly.listing),
    };
  }
  const statements = build?.statements ?? disassemble(rom, debugInfo);
  const assembled = assembleStatements(statements, new Diagnostics());
  if (!assembled) throw new Error("The program's own statements do not assemble.");
  return { assembly: printAssembly(statements), listing: printListing(assembled) };
}
