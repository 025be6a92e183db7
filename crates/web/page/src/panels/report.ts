// The verdict on the text, and the list of its problems.

import { button, find, make } from "../dom";
import type { Editor } from "../editor/editor";
import type { Diagnostic, Range, Report } from "../engine/protocol";
import { printed, prose } from "../text";

const words = {
  checking: "Checking",
  accepted: "Accepted",
  unfinished: "Unfinished",
  rejected: "Rejected",
  stopped: "Stopped",
  crashed: "No verdict",
};

type Verdict = keyof typeof words;
type Shown = Omit<Report, "verdict"> & { verdict: Verdict };

/** The most problems listed. The editor marks them all. */
const listLimit = 100;

export function showVerdict(verdict: Verdict): void {
  const output = find("output", "verdict");
  output.dataset.verdict = verdict;
  output.value = words[verdict];
  // The places and repairs of an earlier text must not be used on this one.
  find("div", "report").inert = verdict === "checking";
}

export function showReport(editor: Editor, { verdict, summary, diagnostics, output }: Shown): void {
  showVerdict(verdict);
  editor.mark(diagnostics);
  const items = diagnostics.slice(0, listLimit).map((diagnostic) => problem(editor, diagnostic));
  const unlisted = diagnostics.length - items.length;
  if (unlisted > 0) items.push(make("li", "remark", `And ${unlisted} more.`));
  find("p", "summary").textContent = summary;
  find("ol", "problems").replaceChildren(...items);
  find("pre", "output").textContent = output.trimEnd();
  find("details", "output-section").hidden = output === "";
}

function problem(editor: Editor, diagnostic: Diagnostic): HTMLLIElement {
  const { severity, message, notes, range, place, related, repair } = diagnostic;
  const link = (target: Range) =>
    button("place", editor.place(target), () => editor.reveal(target));
  const where = range ? link(range) : make("span", "place", place ?? "");
  const item = make(
    "li",
    `problem ${severity}`,
    make("div", "heading", make("span", "severity", severity), " ", where),
    make("p", "message", ...prose(message)),
  );
  if (notes.length > 0) item.append(make("div", "notes", ...notes.map(printed)));
  for (const other of related)
    item.append(make("p", "related", link(other.range), " ", ...prose(other.message)));
  if (repair) item.append(button("repair", repair.title, () => editor.apply(repair.edits)));
  return item;
}
