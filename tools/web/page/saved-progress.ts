import {
  emptyProgress,
  formatProgress,
  parseProgress,
  type Progress,
} from "../../learn/progress.ts";
import { PROGRESS_KEY, STORED_VERSION } from "../stored-file.ts";
import type { SavedWork } from "./saved-work.ts";

/** The learner's progress, which is stored like a file. */
export class SavedProgress {
  onChange: () => void = () => {};

  constructor(private readonly saved: SavedWork) {}

  get now(): Progress {
    const progress = parseProgress(String(this.saved.get(PROGRESS_KEY)?.contents));
    return typeof progress === "string" ? emptyProgress() : progress;
  }

  change(edit: (progress: Progress) => void): void {
    const progress = this.now;
    edit(progress);
    this.saved.set(PROGRESS_KEY, { version: STORED_VERSION, contents: formatProgress(progress) });
    this.onChange();
  }
}
