/** Everything that changes in a machine, at one moment. */
export type Snapshot = readonly object[];

/**
 * Holds the state of every component, so that a snapshot misses nothing. Arrays and plain objects
 * inside a state are copied; instances of classes are shared, and so must never change.
 */
export class StateStore {
  private readonly states: object[] = [];

  keep<State extends object>(state: State): State {
    this.states.push(state);
    return state;
  }

  save(): Snapshot {
    return this.states.map(copyFields);
  }

  restore(snapshot: Snapshot): void {
    this.states.forEach((state, index) => {
      const fields = state as Record<string, unknown>;
      for (const [key, value] of Object.entries(snapshot[index])) {
        // In place, since translated code holds on to the array.
        if (isTypedArray(value)) (fields[key] as typeof value).set(value);
        else fields[key] = copy(value);
      }
    });
  }
}

function isTypedArray(value: unknown): value is Int32Array | Float64Array {
  return ArrayBuffer.isView(value);
}

function copyFields(object: object): object {
  const fields: Record<string, unknown> = { ...object };
  for (const key in fields) fields[key] = copy(fields[key]);
  return fields;
}

function copy(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (isTypedArray(value)) return value.slice();
  if (Array.isArray(value)) return value.map(copy);
  return Object.getPrototypeOf(value) === Object.prototype ? copyFields(value) : value;
}
