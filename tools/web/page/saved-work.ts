// The user's files in IndexedDB. Every change is written at once, and told to the other open tabs.
import { t } from "../../texts/texts.ts";
import { parseStoredFile, type StoredFile } from "../stored-file.ts";
import { hideBanner, showBanner } from "./banners.ts";
import { download } from "./dom.ts";

const DATABASE = "ny6-playground";
const STORE = "files";

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });
}

export class SavedWork {
  /** Another tab has changed this key. */
  onChange: (key: string) => void = () => {};
  private readonly files = new Map<string, StoredFile>();
  /** What is stored and cannot be understood. It stays until the user discards it. */
  private readonly unreadable = new Map<string, { value: unknown; why: string }>();
  /** Keys whose latest change exists only in this tab. */
  private readonly unsaved = new Set<string>();
  private readonly otherTabs = new BroadcastChannel(DATABASE);
  private database: IDBDatabase | undefined;

  async open(): Promise<void> {
    try {
      const request = indexedDB.open(DATABASE);
      request.addEventListener("upgradeneeded", () => request.result.createObjectStore(STORE));
      const database = await resultOf(request);
      const store = database.transaction(STORE).objectStore(STORE);
      const [keys, values] = await Promise.all([
        resultOf(store.getAllKeys()),
        resultOf(store.getAll()),
      ]);
      keys.forEach((key, at) => this.take(String(key), values[at]));
      this.database = database;
    } catch (error) {
      warnOfLoss(error);
    }
    this.otherTabs.addEventListener("message", ({ data: { key, file } }) => {
      this.take(key, file);
      this.onChange(key);
    });
    addEventListener("beforeunload", (event) => this.unsaved.size > 0 && event.preventDefault());
  }

  get(key: string): StoredFile | undefined {
    return this.files.get(key);
  }

  /** The files whose keys start with `prefix`, by the rest of the key. */
  under(prefix: string): [string, StoredFile][] {
    return [...this.files]
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, file]) => [key.slice(prefix.length), file]);
  }

  /** Undefined forgets it. */
  set(key: string, file: StoredFile | undefined): void {
    if (file) this.files.set(key, file);
    else this.files.delete(key);
    this.unsaved.add(key);
    if (this.unreadable.has(key)) return this.askAbout(key);
    try {
      this.write(key, file);
    } catch (error) {
      warnOfLoss(error);
    }
  }

  private write(key: string, file: StoredFile | undefined): void {
    if (!this.database) return;
    const transaction = this.database.transaction(STORE, "readwrite");
    const store = transaction.objectStore(STORE);
    if (file) store.put(file, key);
    else store.delete(key);
    transaction.addEventListener("abort", () => warnOfLoss(transaction.error));
    transaction.addEventListener("complete", () => {
      if (this.files.get(key) === file) this.unsaved.delete(key);
      this.otherTabs.postMessage({ key, file });
    });
    transaction.commit();
  }

  private take(key: string, value: unknown): void {
    this.files.delete(key);
    if (value === undefined) return;
    const file = parseStoredFile(key, value);
    if (typeof file !== "string") return void this.files.set(key, file);
    this.unreadable.set(key, { value, why: file });
    this.askAbout(key);
  }

  private askAbout(key: string): void {
    const { value, why } = this.unreadable.get(key)!;
    const bytesAsList = (_: string, part: unknown) =>
      part instanceof Uint8Array ? [...part] : part;
    showBanner(key, t(why === "is damaged" ? "saved.damaged" : "saved.newer", { key }), {
      [t("saved.download")]: () =>
        download("ny6-saved-copy.json", JSON.stringify(value, bytesAsList)),
      [t("saved.discard")]: () => {
        this.unreadable.delete(key);
        hideBanner(key);
        this.set(key, this.files.get(key));
      },
    });
  }
}

function warnOfLoss(error: unknown): void {
  const cause = error instanceof Error ? error.name : "?";
  showBanner("storage", t("saved.failing", { cause }));
}
