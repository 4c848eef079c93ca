// The requests that look at the program and do not move it.
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { qualifiedName } from "../../runtime/debug/qualifiers.ts";
import { nibblesOf } from "../../runtime/debug/source-map.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import { entriesFor } from "../explain/codes.ts";
import type { Debuggee } from "./debuggee.ts";
import { disassemble, readRam } from "./memory.ts";

/** Each takes the request's arguments, gives its response's body, and may throw an InputError. */
export const QUERIES = {
  stackTrace(
    { threads }: Debuggee,
    { threadId, startFrame = 0, levels }: Dap.StackTraceArguments,
  ): Dap.StackTraceResponse["body"] {
    const frames = threads.frames(threadId);
    return {
      stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: frames.length,
    };
  },

  scopes(
    { threads, variables }: Debuggee,
    { frameId }: Dap.ScopesArguments,
  ): Dap.ScopesResponse["body"] {
    return { scopes: variables.scopes(threads.callOf(frameId)) };
  },

  variables(
    { variables }: Debuggee,
    { variablesReference }: Dap.VariablesArguments,
  ): Dap.VariablesResponse["body"] {
    return { variables: variables.list(variablesReference) };
  },

  evaluate(
    { session, threads, variables }: Debuggee,
    { expression, frameId }: Dap.EvaluateArguments,
  ): Dap.EvaluateResponse["body"] {
    const item = session.view.inspect(expression, threads.callOf(frameId));
    const { value, type, variablesReference, memoryReference } = variables.describeItem(item);
    return { result: value, type, variablesReference, memoryReference };
  },

  dataBreakpointInfo(
    { session, threads, variables }: Debuggee,
    { variablesReference, name, frameId }: Dap.DataBreakpointInfoArguments,
  ): Dap.DataBreakpointInfoResponse["body"] {
    const item = variablesReference
      ? variables.itemIn(variablesReference, name)
      : session.view.inspect(name, threads.callOf(frameId));
    const variable = item?.variable;
    if (!variable || nibblesOf(variable).length === 0)
      return {
        dataId: null,
        description: "Only a variable, an array or an element in RAM can be watched.",
      };
    const dataId = qualifiedName(session.machine.sourceMap.info, variable);
    return { dataId, description: dataId, accessTypes: ["write"], canPersist: true };
  },

  exceptionInfo({ session: { fault } }: Debuggee): Dap.ExceptionInfoResponse["body"] {
    if (!fault) throw new InputError("The firmware has not faulted.", "There is nothing to show.");
    const entry = entriesFor(fault.code).findLast(({ kind }) => kind === "fault");
    return {
      exceptionId: fault.code,
      description: fault.message,
      breakMode: "always",
      details: { message: entry?.reason },
    };
  },

  source(
    { sources }: Debuggee,
    { source, sourceReference }: Dap.SourceArguments,
  ): Dap.SourceResponse["body"] {
    const file = sources.fileOf({ sourceReference, ...source });
    if (!file)
      throw new InputError("The program has no such file.", "It may be from an earlier build.");
    return { content: file.text };
  },

  disassemble(
    { session, sources }: Debuggee,
    args: Dap.DisassembleArguments,
  ): Dap.DisassembleResponse["body"] {
    return { instructions: disassemble(session, sources, args) };
  },

  readMemory({ session }: Debuggee, args: Dap.ReadMemoryArguments): Dap.ReadMemoryResponse["body"] {
    return readRam(session, args);
  },
};
