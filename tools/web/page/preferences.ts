// Small choices that are pleasant to keep and harmless to lose, where a browser keeps nothing.
type Name = "theme" | "project" | "release" | "language" | "student" | `size ${string}`;

export function preference(name: Name): string | undefined {
  try {
    return localStorage.getItem(`ny6-${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function prefer(name: Name, value: string): void {
  try {
    localStorage.setItem(`ny6-${name}`, value);
  } catch {
    // SavedWork tells the user that nothing is being kept.
  }
}
