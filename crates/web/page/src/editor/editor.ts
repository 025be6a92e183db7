// The editor, as the rest of the page sees it.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { lintGutter, nextDiagnostic, previousDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { find, make } from "../dom";
import { Latest } from "../engine/latest";
import type { Diagnostic, Edit, Range, Search } from "../engine/protocol";
import { printed, prose } from "../text";
import { noActions, showMenu } from "./actions";
import { completion } from "./completion";
import { highlighting, reinterpret } from "./highlight";
import { hover } from "./hover";
import type { Language } from "./language";

type Listeners = {
  onEdit: () => void;
  onPrompt: () => void;
  onSearch: (title: string, search: Search, offset: number) => void;
};

export class Editor {
  private readonly view = new EditorView({
    parent: find("div", "editor"),
    // Until a text is opened, what was typed would not be kept.
    extensions: EditorView.editable.of(false),
  });
  private readonly extensions: Extension;
  private readonly onSearch: Listeners["onSearch"];
  private readonly actionsRequest = new Latest();
  /** Those of the present text: an edit empties it. */
  private diagnostics: Diagnostic[] = [];

  constructor(
    private readonly language: Language,
    { onEdit, onPrompt, onSearch }: Listeners,
  ) {
    this.onSearch = onSearch;
    this.extensions = [
      highlighting(language),
      hover(language),
      completion(language),
      lineNumbers(),
      lintGutter(),
      history(),
      drawSelection(),
      highlightSpecialChars(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      keymap.of([
        { key: "Mod-.", run: handled(() => this.showActions()) },
        { key: "Mod-Enter", run: handled(onPrompt) },
        { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Editor" }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        this.forget();
        onEdit();
      }),
    ];
  }

  get state(): EditorState {
    return this.view.state;
  }

  /** Shows another text, with a history of its own. */
  open(text: string): void {
    this.forget();
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0) });
  }

  /** To be called when the name or the rules change. */
  reinterpret(): void {
    this.forget();
    this.view.dispatch({ effects: reinterpret.of(null) });
  }

  /** Makes the edits as one step, which can be undone. */
  apply(edits: Edit[]): void {
    const changes = edits.map(({ from, to, text }) => ({ from, to, insert: text }));
    const first = edits[0];
    this.view.dispatch({
      changes,
      selection: first && { anchor: this.state.changes(changes).mapPos(first.from, -1) },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
    this.view.focus();
  }

  reveal({ from }: Range): void {
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.view.dispatch({ selection: { anchor: from }, effects });
    this.view.focus();
  }

  /** `line:column`, each from 1. */
  place({ from }: Range): string {
    const line = this.state.doc.lineAt(from);
    return `${line.number}:${[...this.state.sliceDoc(line.from, from)].length + 1}`;
  }

  mark(diagnostics: Diagnostic[]): void {
    this.diagnostics = diagnostics;
    const marks = diagnostics.flatMap(({ range, severity, message, notes }) => {
      if (!range) return [];
      const renderMessage = () =>
        make("div", "hover", make("p", "", ...prose(message)), ...notes.map(printed));
      const level = severity === "hole" ? ("info" as const) : severity;
      return { ...range, severity: level, message, renderMessage };
    });
    this.view.dispatch(setDiagnostics(this.state, marks));
  }

  /** Offers the engine's actions at the cursor, and the repairs of the problems on its line. */
  async showActions(): Promise<void> {
    const { engine, source } = this.language;
    const offset = this.state.selection.main.head;
    const given = { document: source(this.state), offset };
    const outcome = await engine.ask("actions", given, this.actionsRequest.next());
    if (outcome.status === "dropped") return;
    const line = this.state.doc.lineAt(offset);
    const repairs = this.diagnostics
      .filter(({ range }) => range && range.from <= line.to && line.from <= range.to)
      .flatMap(({ repair }) => repair ?? []);
    const actions = [...repairs, ...(outcome.status === "replied" ? outcome.reply : [])];
    const distinct = new Map(
      actions.map((action) => [JSON.stringify(action.search ?? action.edits), action]),
    );
    const choices = [...distinct.values()].map(({ title, edits, search }) => ({
      title,
      choose: () => (search ? this.onSearch(title, search, offset) : this.apply(edits)),
    }));
    showMenu(this.view, choices, outcome.status === "replied" ? noActions : outcome.message);
  }

  private forget(): void {
    this.diagnostics = [];
    this.actionsRequest.cancel();
    find("dialog", "actions").close();
  }
}

function handled(command: () => unknown): () => boolean {
  return () => {
    command();
    return true;
  };
}
