import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import * as cm from "@codemirror/view";
import type { Location } from "../../../../runtime/debug/source-map.ts";
import { programKind } from "../../../host/load.ts";
import type { EditorBreakpoint } from "../../../live/driver.ts";
import { t } from "../../../texts/texts.ts";
import type { Problem } from "../../jobs.ts";
import { keyOf } from "../../stored-file.ts";
import { highlighting, LineMarks } from "./appearance.ts";
import { assemblySupport } from "./assembly-language.ts";
import { breakpointGutter, breakpointRules } from "./breakpoints.ts";
import { PHRASES } from "./phrases.ts";
import { hoverKnowledge } from "./help.ts";
import { Knowledge } from "./knowledge.ts";
import { applyFixHere, markOf } from "./problem-marks.ts";
import { sourceLanguage } from "./source-language.ts";

export interface EditorEvents {
  edited(path: string, text: string): void;
  cursorMoved(to: Location): void;
  breakpointsChanged(added: Location | undefined): void;
}

const MARKS = { current: new LineMarks("current-line"), linked: new LineMarks("linked-line") };

const EDITING = [
  highlighting,
  PHRASES,
  history(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ icons: false }),
  cm.highlightActiveLine(),
  cm.highlightSpecialChars(),
  cm.tooltips({ parent: document.body }),
  cm.keymap.of([
    { key: "Mod-.", run: applyFixHere },
    { key: "Tab", run: acceptCompletion },
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...searchKeymap,
    ...historyKeymap,
    indentWithTab,
  ]),
  MARKS.current.extension,
  MARKS.linked.extension,
];

/** Edits one file at a time. Each keeps its own undo history, cursor and breakpoints. */
export class SourceEditor {
  path = "";
  readonly knowledge = new Knowledge();
  private projectId = "";
  private readonly view: cm.EditorView;
  private readonly states = new Map<string, EditorState>();

  constructor(
    parent: HTMLElement,
    private readonly events: EditorEvents,
  ) {
    this.view = new cm.EditorView({ parent });
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  get cursor(): Location {
    const { doc, selection } = this.view.state;
    return { file: this.path, line: doc.lineAt(selection.main.head).number };
  }

  focus(): void {
    this.view.focus();
  }

  show(projectId: string, path: string, text: string): void {
    const key = keyOf(projectId, path);
    let state = this.states.get(key) ?? this.newState(path, text);
    // Text that changed elsewhere comes in as an edit, which can be undone.
    if (state.doc.toString() !== text)
      state = state.update({ changes: { from: 0, to: state.doc.length, insert: text } }).state;
    this.states.set(key, state);
    if (projectId !== this.projectId) this.knowledge.forget();
    [this.projectId, this.path] = [projectId, path];
    if (state === this.view.state) return;
    this.view.setState(state);
    for (const marks of Object.values(MARKS)) marks.show(this.view, []);
  }

  breakpointsIn(paths: readonly string[]): EditorBreakpoint[] {
    return paths.flatMap((file) => {
      const state = this.states.get(keyOf(this.projectId, file));
      if (!state) return [];
      const text = state.doc.toString();
      return [...breakpointRules(state)].map(([line, rule]) => ({ file, line, rule, text }));
    });
  }

  showProblems(problems: readonly Problem[]): void {
    const { state } = this.view;
    const marks = problems.flatMap(
      (problem) => (problem.file === this.path && markOf(problem, state)) || [],
    );
    this.view.dispatch(setDiagnostics(state, marks));
  }

  mark(kind: keyof typeof MARKS, at: Location | undefined): void {
    MARKS[kind].show(this.view, at?.file === this.path ? [at.line] : []);
  }

  moveTo(line: number, column: number = 1): void {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    const anchor = Math.min(from + column - 1, to);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.focus();
  }

  /** Adds lines at an offset, and selects them. */
  insert(from: number, text: string): void {
    const selection = { anchor: from, head: from + text.length };
    this.view.dispatch({ changes: { from, insert: text }, selection, scrollIntoView: true });
    this.focus();
  }

  private newState(path: string, doc: string): EditorState {
    const language =
      programKind(path) === "source"
        ? [sourceLanguage, hoverKnowledge(this.knowledge, path), cm.EditorView.lineWrapping]
        : [
            assemblySupport(this.knowledge, path),
            indentUnit.of(" ".repeat(8)),
            EditorState.tabSize.of(8),
          ];
    const extensions = [
      breakpointGutter((line, isSet) =>
        this.events.breakpointsChanged(isSet ? { file: path, line } : undefined),
      ),
      EDITING,
      language,
      cm.EditorView.contentAttributes.of({ "aria-label": t("editor.text", { path }) }),
      cm.EditorView.updateListener.of((update) => this.updated(update)),
    ];
    return EditorState.create({ doc, extensions });
  }

  private updated({ state, docChanged, selectionSet }: cm.ViewUpdate): void {
    this.states.set(keyOf(this.projectId, this.path), state);
    if (docChanged) this.events.edited(this.path, state.doc.toString());
    else if (selectionSet) this.events.cursorMoved(this.cursor);
  }
}
