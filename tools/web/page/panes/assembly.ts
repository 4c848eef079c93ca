// The generated assembly, tied to the source lines that it came from.
import { standardKeymap } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { Location } from "../../../../runtime/debug/source-map.ts";
import { digits, place } from "../../../live/format.ts";
import { listOf, t } from "../../../texts/texts.ts";
import type { Listing, Row } from "../../listing.ts";
import { element, fill, whenChanged } from "../dom.ts";
import { PHRASES } from "../editor/phrases.ts";
import { highlighting, LineMarks } from "../editor/appearance.ts";
import { assemblyLanguage } from "../editor/assembly-language.ts";

const NOTHING: Listing = { rows: [], lines: [] };
const INVITATION = t("assembly.invitation");
const ADDRESS_DIGITS = 4;
const [CURRENT, LINKED] = [new LineMarks("current-line"), new LineMarks("linked-line")];

export class AssemblyPane {
  private readonly text = element("div", "listing");
  private readonly note = element("div", { className: "note", role: "note" });
  readonly root = element("div", { id: "assembly" }, this.text, this.note);
  private readonly view = new EditorView({ parent: this.text });
  private listing = NOTHING;
  private address: number | undefined;

  constructor(private readonly onChoose: (at: Location | undefined) => void) {}

  show(listing: Listing = NOTHING): void {
    const { scrollTop } = this.view.scrollDOM;
    this.listing = listing;
    this.address = undefined;
    const formatNumber = (line: number): string => {
      const { address } = listing.rows[line - 1] ?? { address: 0 };
      return address === undefined ? "" : digits(address, ADDRESS_DIGITS);
    };
    const extensions = [
      lineNumbers({ formatNumber }),
      highlighting,
      PHRASES,
      assemblyLanguage,
      highlightActiveLine(),
      CURRENT.extension,
      LINKED.extension,
      keymap.of([...standardKeymap, ...searchKeymap]),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": t("assembly.label"), inputmode: "none" }),
      EditorView.updateListener.of(({ selectionSet, state: { doc, selection } }) => {
        if (selectionSet) this.choose(listing.rows[doc.lineAt(selection.main.head).number - 1]);
      }),
    ];
    const doc = listing.rows.map(({ text }) => text).join("\n");
    this.view.setState(EditorState.create({ doc, extensions }));
    this.view.scrollDOM.scrollTop = scrollTop;
    this.explain(undefined);
  }

  /** Marks what a source line became. */
  link({ file, line }: Location): void {
    const index = this.listing.lines.findIndex((each) => each.file === file && each.line === line);
    LINKED.show(
      this.view,
      this.numbersOf((row) => row.line === index),
    );
    this.explain(index < 0 ? undefined : { text: "", line: index });
  }

  /** Links a line from the middle of a file, so that the pane opens on its code, not the library's. */
  linkSample(path: string): void {
    const own = this.listing.lines.filter(({ file, words }) => file === path && words > 0);
    const sample = own.at(own.length / 2);
    if (sample) this.link(sample);
  }

  /** Marks the instruction that is next. */
  follow(address: number | undefined): void {
    if (address === this.address) return;
    this.address = address;
    const numbers = address === undefined ? [] : this.numbersOf((row) => row.address === address);
    CURRENT.show(this.view, numbers);
    if (numbers.length > 0) this.explain(this.listing.rows[numbers[0] - 1]);
  }

  private numbersOf(isWanted: (row: Row) => boolean): number[] {
    return this.listing.rows.flatMap((row, at) => (isWanted(row) ? [at + 1] : []));
  }

  private choose(row: Row | undefined): void {
    LINKED.show(this.view, []);
    this.explain(row);
    this.onChoose(this.listing.lines[row?.line ?? -1]);
  }

  private explain(row: Row | undefined): void {
    const line = this.listing.lines[row?.line ?? -1];
    const cost =
      line &&
      listOf([t("unit.words", { count: line.words }), t("unit.cycles", { count: line.cycles })]);
    const notes = [
      ...(row?.reason ? [[row.text.trim(), row.reason]] : []),
      ...(line ? [[place(line), cost]] : []),
      ...(line?.variables.map(({ name, place: where }) => [name, t("assembly.lives", { where })]) ??
        []),
    ];
    this.drawNotes(notes);
  }

  private readonly drawNotes = whenChanged((notes: string[][]) => {
    const lines = notes.map(([term, text]) =>
      element("p", {}, element("code", {}, term), ` ${text}`),
    );
    fill(this.note, ...(lines.length > 0 ? lines : [element("p", "faint", INVITATION)]));
  });
}
