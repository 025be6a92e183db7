// Running, translating and annotating a program.

import { find, make, onClick, onSubmit } from "../dom";
import type { Editor } from "../editor/editor";
import type { Engine, Outcome } from "../engine/client";
import { Latest } from "../engine/latest";
import type { Printed, Source } from "../engine/protocol";
import { printed } from "../text";
import { recallEntries } from "./recall";

export class ProgramPanel {
  readonly input = find("input", "call");
  private readonly result = find("div", "result");
  private readonly latest = new Latest();
  /** What the result shows, and shows again after each edit that is accepted. */
  private showing: "run" | "translation" = "run";

  constructor(
    private readonly engine: Engine,
    private readonly source: () => Source,
    private readonly editor: Editor,
  ) {
    recallEntries(this.input);
    onSubmit("run-form", () => this.run());
    onClick("translate", () => this.translate());
    onClick("annotate", () => this.annotate());
  }

  clear(): void {
    this.latest.cancel();
    this.showing = "run";
    this.show();
  }

  outdate(): void {
    this.latest.cancel();
    this.result.classList.add("outdated");
    this.result.querySelector(".waiting")?.remove();
  }

  /** Brings the result up to date with a text that has just been checked. */
  refresh(accepted: boolean): void {
    // Whatever was asked for since the last edit is about this text already.
    if (!this.result.classList.contains("outdated")) return;
    if (!accepted) this.show();
    else if (this.showing === "translation") void this.translate();
    else void this.run();
  }

  private async run(): Promise<void> {
    this.showing = "run";
    const call = this.input.value.trim();
    if (call === "") {
      this.latest.cancel();
      this.show(make("p", "remark", "To run a procedure, write its name and its arguments."));
      return;
    }
    const given = { document: this.source(), call };
    this.present("Result", await this.engine.ask("run", given, this.begin("Running…")));
  }

  private async translate(): Promise<void> {
    this.showing = "translation";
    const given = { document: this.source() };
    this.present(
      "Translation",
      await this.engine.ask("translate", given, this.begin("Translating…")),
    );
  }

  private async annotate(): Promise<void> {
    const given = { document: this.source() };
    const outcome = await this.engine.ask("annotate", given, this.begin("Annotating…"));
    if (outcome.status === "dropped") return;
    if (outcome.status !== "replied") this.refuse(outcome.message);
    else if (outcome.reply.outcome === "error") this.refuse(outcome.reply.text);
    else if (outcome.reply.edits.length === 0)
      this.show(make("p", "remark", "No annotation is missing."));
    else {
      this.editor.apply(outcome.reply.edits);
      this.show(make("p", "remark", "The annotations are now in the text. Undo takes them out."));
    }
  }

  private begin(doing: string): AbortSignal {
    this.show(make("p", "remark waiting", doing));
    return this.latest.next();
  }

  private present(title: string, outcome: Outcome<Printed>): void {
    if (outcome.status === "dropped") return;
    if (outcome.status !== "replied") this.refuse(outcome.message);
    else if (outcome.reply.outcome === "error") this.refuse(outcome.reply.text);
    else {
      const text = printed(outcome.reply.text);
      this.show(make("div", `answer ${this.showing}`, make("h3", "", title), text));
    }
  }

  private refuse(why: string): void {
    this.show(make("div", "answer error", printed(why)));
  }

  private show(...content: HTMLElement[]): void {
    this.result.classList.remove("outdated");
    this.result.replaceChildren(...content);
  }
}
