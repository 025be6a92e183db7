// The prompt for goals, and the solutions of the latest goal.

import { find, make, onClick, onSubmit } from "../dom";
import type { Engine } from "../engine/client";
import { Latest } from "../engine/latest";
import type { Answer, Source } from "../engine/protocol";
import { printed } from "../text";
import { derivation } from "./derivation";
import { recallEntries } from "./recall";

export class QueryPanel {
  readonly input = find("input", "goal");
  private readonly answers = find("div", "answers");
  private readonly next = find("button", "next");
  private readonly latest = new Latest();
  /** What Next asks for. There is none while a search runs. */
  private following?: { goal: string; number: number };

  constructor(
    private readonly engine: Engine,
    private readonly source: () => Source,
  ) {
    recallEntries(this.input);
    onSubmit("query-form", () => {
      this.clear();
      const goal = this.input.value.trim();
      if (goal === "") this.answers.append(make("p", "remark", "Write a goal to solve."));
      else void this.solve(goal, 1);
    });
    onClick("next", () => {
      if (this.following) void this.solve(this.following.goal, this.following.number);
    });
  }

  clear(): void {
    this.outdate();
    this.answers.replaceChildren();
    this.answers.classList.remove("outdated");
  }

  /** The text has changed: the answers stay to be read, but have no next. */
  outdate(): void {
    this.latest.cancel();
    this.following = undefined;
    this.next.hidden = true;
    this.answers.classList.add("outdated");
  }

  private async solve(goal: string, number: number): Promise<void> {
    this.following = undefined;
    const waiting = make("p", "remark waiting", "Searching…");
    this.answers.append(waiting);
    const given = { document: this.source(), goal, number };
    const outcome = await this.engine.ask("query", given, this.latest.next());
    waiting.remove();
    if (outcome.status === "dropped") return;
    const answer: Answer =
      outcome.status === "replied" ? outcome.reply : { outcome: "error", text: outcome.message };
    const shown = present(answer, number);
    this.answers.append(shown);
    const more = answer.outcome === "solution";
    if (more) this.following = { goal, number: number + 1 };
    else if (this.next.matches(":focus")) this.input.focus({ preventScroll: true });
    this.next.hidden = !more;
    (more && number > 1 ? this.next : shown).scrollIntoView({ block: "nearest" });
  }
}

function present(answer: Answer, number: number): HTMLElement {
  switch (answer.outcome) {
    case "solution": {
      const title = make("h3", "", `Solution ${number}`);
      const values = printed(answer.text);
      return make("div", "answer solution", title, values, derivation(answer.derivation));
    }
    case "failure":
      return make(
        "div",
        "answer failure",
        make("h3", "", "No solution"),
        ...answer.why.flatMap((reason) => reason.split("\n")).map(printed),
      );
    case "exhausted":
      return make("p", "remark exhausted", "No more solutions.");
    case "error":
      return make("div", "answer error", printed(answer.text));
  }
}
