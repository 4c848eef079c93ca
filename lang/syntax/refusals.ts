/** The TypeScript syntax that is not compiled: what and why, then what to write instead. */
export const REFUSALS = {
  try: [
    "`try` with `catch` is not supported: the chip has no exceptions.",
    "Return a boolean or a status code, and test it with `if`. To clean up, write `try { } finally { }`.",
  ],
  throw: [
    "`throw` is not supported: the chip has no exceptions, and no room to unwind its stack.",
    'Return a status code, or stop the simulator with `assert(false, "why")`.',
  ],
  var: [
    "`var` is not supported: variables share RAM by block, and a `var` outlives its block.",
    "Write `let` or `const`.",
  ],
  using: [
    "`using` is not supported: nothing is allocated at run time, so nothing is disposed of.",
    "Write `const`, and call the clean-up function yourself.",
  ],
  forIn: [
    "`for...in` is not supported: field names do not exist at run time.",
    "Use `for (const item of items)`, or `for (const name of Object.keys(object))`.",
  ],
  forAwait: [
    "`for await` is not supported: async iterators need a heap.",
    "Use a plain loop with `await` in its body.",
  ],
  with: [
    "`with` is not supported: every name must be known when the program is compiled.",
    "Name the object each time, or take its fields out with `const { a, b } = object`.",
  ],
  debugger: [
    "`debugger` is not supported: the chip has no instruction for it.",
    "Set a breakpoint on this line in `ny6 sim`.",
  ],
  generator: [
    "Generators (`function*` and `yield`) are not supported: each one needs a frame on a heap.",
    "Keep the state in variables or a class, or use an async function with `await`.",
  ],
  regex: [
    "Regular expressions are not supported: the chip has no strings at run time.",
    "Compare numbers or enum members.",
  ],
  bigint: [
    "BigInt literals are not supported: variables have at most 32 bits.",
    "Drop the `n`. Arithmetic on plain numbers is already exact.",
  ],
  typeof: [
    "`typeof` is not supported in expressions: values carry no type at run time.",
    "Keep an enum or a boolean beside the value, and test that.",
  ],
  in: [
    "The `in` operator is not supported.",
    "Test the value instead, as in `table[key] !== undefined`.",
  ],
  delete: [
    "`delete` is not supported: objects and arrays have a fixed shape in RAM.",
    "Store a value that means empty, such as 0 or false.",
  ],
  decorator: [
    "Decorators are not supported: they change a class while the program runs.",
    "Call a function from the constructor or the method.",
  ],
  namespace: [
    "Namespaces are not supported: files are the modules here.",
    'Move the contents to a file of their own, and write `import * as name from "./file"`.',
  ],
  dynamicImport: [
    "Dynamic `import()` is not supported: the whole program is fixed in ROM.",
    'Write `import { name } from "./file"` at the top of the file.',
  ],
  importMeta: [
    "`import.meta` is not supported: the chip has no files or addresses to describe.",
    "Write the path as a string. It is taken relative to this file.",
  ],
  newTarget: [
    "`new.target` is not supported: objects carry no class at run time.",
    "Pass the constructor an argument that says what it needs to know.",
  ],
  importAlias: [
    "`import name = ...` is not supported: only ES modules are linked.",
    'Write `import * as name from "./file"`, or `const name = ...`.',
  ],
  importAttributes: [
    "Import attributes are not supported: only source files can be imported.",
    "Put the data in a `.ts` file, as an exported constant.",
  ],
  exportAssign: [
    "`export =` and `export as namespace` are not supported: only ES modules are linked.",
    "Write `export` before each declaration, or `export default`.",
  ],
  hole: [
    "Holes in arrays are not supported: every element has a place and a value.",
    "Write a value between the commas, or remove one of them.",
  ],
  instantiation: [
    "Type arguments without a call are not supported: a function is specialised where it is called.",
    "Give the type arguments in the call, as in `array<u8>(4)`.",
  ],
} as const satisfies Record<string, readonly [message: string, help: string]>;

export type Feature = keyof typeof REFUSALS;
