// The editor: colours, problems, hovers, completion and actions.

import assert from "node:assert/strict";
import { visit } from "./browser";
import { projectFile } from "./visitor";

const plus = await projectFile("docs/plus.elf");
const statement = await projectFile("docs/theorem/statement.elf");

visit("names are coloured by what they are", async (visitor) => {
  await visitor.open("plus.elf", plus);
  const samples = {
    family: "nat",
    constant: "plus/z",
    variable: "N",
    directive: "%mode",
    comment: "A theorem",
  };
  const colours = new Set<string>();
  for (const [kind, text] of Object.entries(samples)) {
    await visitor.sees(`.token-${kind}`, text);
    const token = visitor.page.locator(`.token-${kind}`).first();
    colours.add(await token.evaluate((element) => getComputedStyle(element).color));
  }
  assert.equal(colours.size, Object.keys(samples).length);
});

visit("an error is marked as it is typed, and goes when it is mended", async (visitor) => {
  await visitor.open("nat.elf", "nat : type.\n");
  // Bytes, UTF-16 units and characters all count this comment differently.
  await visitor.type("%{ é𝔸 }% one : natt.");
  await visitor.seesVerdict("Rejected");
  await visitor.sees(".problem.error", "`natt` is not declared");
  await visitor.sees(".problem.error .place", /^2:16$/);
  await visitor.sees(".cm-lintRange-error", /^natt$/);
  await visitor.page.click(".problem.error .place");
  await visitor.page.keyboard.press("Delete");
  await visitor.sees(".problem.error", "`att` is not declared");
  await visitor.write("nat : type.\none : nat.");
  await visitor.seesVerdict("Accepted");
  assert.equal(await visitor.page.locator(".problem, .cm-lintRange").count(), 0);
});

visit("the summary counts what was checked", async (visitor) => {
  await visitor.open("plus.elf", plus);
  await visitor.sees("#summary", "1 file, 9 declarations, 0 queries, 1 theorem");
});

visit("a hole shows its goal, and filling it finishes the proof", async (visitor) => {
  await visitor.choose("A proof with a hole to fill");
  await visitor.seesVerdict("Unfinished");
  await visitor.sees(".problem.hole", "plus (s N) z (s N)");
  await visitor.sees(".problem.hole", "D : plus N z N");
  await visitor.sees(".token-hole", "?D");
  await visitor.write((await visitor.text()).replace("?D", "(plus/s D)"));
  await visitor.seesVerdict("Accepted");
});

visit("a hover gives a type, with its implicit arguments", async (visitor) => {
  await visitor.open("plus.elf", plus);
  await visitor.page.locator(".token-constant", { hasText: "plus/z" }).hover();
  await visitor.sees("[role=tooltip]", /plus\/z : .*plus z N N/);
});

visit("a hover in a program gives a variable's type", async (visitor) => {
  await visitor.choose("Figure 1: addition");
  await visitor.page.locator(".cm-line", { hasText: "inc(z)" }).getByText(/^z$/).hover();
  await visitor.sees("[role=tooltip]", "nat(");
});

visit("a name is completed", async (visitor) => {
  await visitor.open("plus.elf", plus);
  await visitor.type("zero : plus z z z = plus/");
  await visitor.sees(".cm-tooltip-autocomplete li", "plus/s");
  await visitor.page.locator(".cm-tooltip-autocomplete li", { hasText: "plus/z" }).click();
  await visitor.type(".");
  await visitor.seesVerdict("Accepted");
  assert.equal(await visitor.text(), `${plus}zero : plus z z z = plus/z.`);
});

visit("the missing cases are added, in one step that can be undone", async (visitor) => {
  await visitor.open("cases.elf", plus + statement);
  await visitor.sees(".problem.error", "2 cases missing");
  await visitor.page.click(".problem.error .place");
  await visitor.page.click("#show-actions");
  await visitor.page.locator("#actions button", { hasText: "cases" }).first().click();
  await visitor.seesVerdict("Unfinished");
  assert.match(await visitor.text(), /- : plus-z z \?D\.\n- : plus-z \(s N\) \?D\.\n%worlds/);
  await visitor.page.press(".cm-content", "Control+z");
  await visitor.seesVerdict("Rejected");
  assert.equal(await visitor.text(), plus + statement);
  await visitor.page.click(".problem .repair");
  await visitor.seesVerdict("Unfinished");
});
