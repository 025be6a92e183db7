// Proving, refuting and filling a hole.

import assert from "node:assert/strict";
import { visit } from "./browser";
import type { Visitor } from "./visitor";

const conjectures = "One statement to prove, and one to refute";

/** Puts the cursor on the first line that has `line`, and chooses the action `title` there. */
async function act(visitor: Visitor, line: string, title: string): Promise<void> {
  const { page } = visitor;
  await page
    .locator(".cm-line", { hasText: line })
    .first()
    .click({ position: { x: 20, y: 5 } });
  await page.click("#show-actions");
  await page.locator("#actions button", { hasText: title }).click();
}

visit("a proof is written, in one step that can be undone", async (visitor) => {
  await visitor.choose(conjectures);
  const before = await visitor.text();
  await act(visitor, "%mode plus-s ", "prove");
  await visitor.sees("#finding", "Proved `plus-s`");
  await visitor.sees("#summary", "2 theorems");
  await visitor.seesVerdict("Accepted");
  await visitor.page.press(".cm-content", "Control+z");
  assert.equal(await visitor.text(), before);
});

visit("a counterexample is shown, until the text changes", async (visitor) => {
  await visitor.choose(conjectures);
  await act(visitor, "%mode plus-swap", "counterexample");
  await visitor.sees("#finding .error", /^Counterexample/);
  await visitor.type(" ");
  await visitor.page.waitForSelector("#search-section", { state: "hidden" });
});

visit("a search can be stopped, and the page goes on", async (visitor) => {
  await visitor.choose(conjectures);
  await act(visitor, "%mode plus-s ", "counterexample");
  await visitor.sees("#finding", "Trying to look for a counterexample");
  await visitor.page.click("#stop");
  await visitor.sees("#finding", "Stopped at your request");
  await visitor.solve("plus z z N");
  await visitor.sees("#answers", "N = z");
});

visit("a hole is filled", async (visitor) => {
  await visitor.choose("A proof with a hole to fill");
  await act(visitor, "?D", "fill the hole");
  await visitor.seesVerdict("Accepted");
  assert.match(await visitor.text(), /plus\/s D/);
});
