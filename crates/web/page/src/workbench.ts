// One sheet at work: its editor and panels, checked as it changes.

import { find, onClick } from "./dom";
import { Editor } from "./editor/editor";
import { Engine } from "./engine/client";
import { Latest } from "./engine/latest";
import { isProgram, type Rules, ruleSets, type Source } from "./engine/protocol";
import { ProgramPanel } from "./panels/program";
import { QueryPanel } from "./panels/query";
import { showReport, showVerdict } from "./panels/report";
import { SearchPanel } from "./panels/search";
import type { Sheet } from "./texts/sheet";

/** Milliseconds without an edit before a check. */
const pause = 250;

/** The text is edited; its name, rules and prompt are adjusted. */
type Listeners = { onEdit: () => void; onAdjust: () => void };

export class Workbench {
  /** Checks and searches, which may be long. The editor has an engine of its own. */
  readonly engine: Engine;
  private readonly editor: Editor;
  private readonly query: QueryPanel;
  private readonly program: ProgramPanel;
  private readonly search: SearchPanel;
  private readonly checking = new Latest();
  private timer?: ReturnType<typeof setTimeout>;
  private settings: { name: string; rules: Rules } = { name: "", rules: "none" };

  constructor(module: WebAssembly.Module, { onEdit, onAdjust }: Listeners) {
    const edited = () => {
      onEdit();
      this.outdate();
      this.timer = setTimeout(() => this.check(), pause);
    };
    const configured = (change: Partial<Source>) => {
      this.configure({ ...this.source(), ...change });
      this.editor.reinterpret();
      onAdjust();
      this.outdate();
      void this.check();
    };

    this.engine = new Engine(module, (busy) => {
      find("button", "stop").disabled = !busy;
    });
    this.editor = new Editor(
      { engine: new Engine(module), source: (state) => this.source(state) },
      {
        onEdit: edited,
        onPrompt: () => this.prompt().focus(),
        onSearch: (title, search, offset) => void this.search.run(title, search, offset),
      },
    );
    this.query = new QueryPanel(this.engine, () => this.source());
    this.program = new ProgramPanel(this.engine, () => this.source(), this.editor);
    this.search = new SearchPanel(this.engine, () => this.source(), this.editor);

    const name = find("input", "name");
    name.addEventListener("change", () =>
      configured({ name: name.value.trim() || this.settings.name }),
    );
    const rules = find("select", "rules");
    rules.addEventListener("change", () => configured({ rules: ruleSets[rules.selectedIndex] }));
    this.query.input.addEventListener("input", onAdjust);
    this.program.input.addEventListener("input", onAdjust);
    onClick("show-actions", () => this.editor.showActions());
    onClick("check", () => this.check());
    onClick("stop", () => this.engine.stop());
  }

  get sheet(): Sheet {
    return { ...this.source(), prompt: this.prompt().value };
  }

  open(sheet: Sheet): void {
    this.configure(sheet);
    this.editor.open(sheet.text);
    this.query.input.value = "";
    this.program.input.value = "";
    this.prompt().value = sheet.prompt;
    this.query.clear();
    this.program.clear();
    this.outdate();
    showReport(this.editor, { verdict: "checking", summary: "", diagnostics: [], output: "" });
    void this.check();
  }

  private source(state = this.editor.state): Source {
    return { ...this.settings, text: state.doc.toString() };
  }

  private prompt(): HTMLInputElement {
    return isProgram(this.settings) ? this.program.input : this.query.input;
  }

  private configure(source: Source): void {
    const { name } = source;
    const program = isProgram(source);
    // A program cannot be checked without rules.
    const rules = program && source.rules === "none" ? "repaired" : source.rules;
    this.settings = { name, rules };
    document.title = `${name} · treize playground`;
    find("input", "name").value = name;
    const menu = find("select", "rules");
    menu.value = rules;
    for (const option of menu.options) option.disabled = program && option.value === "none";
    find("section", "program-section").hidden = !program;
    find("section", "query-section").hidden = program;
  }

  private outdate(): void {
    clearTimeout(this.timer);
    this.checking.cancel();
    this.query.outdate();
    this.program.outdate();
    this.search.clear();
    showVerdict("checking");
  }

  private async check(): Promise<void> {
    clearTimeout(this.timer);
    showVerdict("checking");
    const source = this.source();
    const outcome = await this.engine.ask("check", { document: source }, this.checking.next());
    if (outcome.status === "dropped") return;
    const report =
      outcome.status === "replied"
        ? outcome.reply
        : { verdict: outcome.status, summary: outcome.message, diagnostics: [], output: "" };
    showReport(this.editor, report);
    if (isProgram(source)) this.program.refresh(report.verdict === "accepted");
  }
}
