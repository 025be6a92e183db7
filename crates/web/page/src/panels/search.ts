// Filling a hole, proving a theorem and looking for a counterexample.

import { find, make } from "../dom";
import type { Editor } from "../editor/editor";
import type { Engine } from "../engine/client";
import { Latest } from "../engine/latest";
import type { Search, Source } from "../engine/protocol";
import { printed, prose } from "../text";

export class SearchPanel {
  private readonly section = find("section", "search-section");
  private readonly result = find("div", "finding");
  private readonly latest = new Latest();

  constructor(
    private readonly engine: Engine,
    private readonly source: () => Source,
    private readonly editor: Editor,
  ) {}

  /** What was found, or is being looked for, is about another text. */
  clear(): void {
    this.latest.cancel();
    this.section.hidden = true;
    this.result.replaceChildren();
  }

  async run(title: string, search: Search, offset: number): Promise<void> {
    this.show(make("p", "remark waiting", ...prose(`Trying to ${title}…`)));
    const given = { document: this.source(), offset, search };
    const outcome = await this.engine.ask("search", given, this.latest.next());
    if (outcome.status === "dropped") return;
    if (outcome.status !== "replied") {
      this.show(make("div", "answer error", printed(outcome.message)));
    } else if (outcome.reply) {
      const { report, warns, edits } = outcome.reply;
      if (edits.length > 0) this.editor.apply(edits);
      const text = report.includes("\n") ? printed(report) : make("p", "", ...prose(report));
      this.show(make("div", warns ? "answer error" : "answer", text));
    }
  }

  private show(content: HTMLElement): void {
    this.section.hidden = false;
    this.result.replaceChildren(content);
    this.section.scrollIntoView({ block: "nearest" });
  }
}
