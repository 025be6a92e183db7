// The prompt for goals, and what becomes of work that does not end well.

import assert from "node:assert/strict";
import { visit } from "./browser";
import { projectFile, type Visitor } from "./visitor";

const plus = await projectFile("docs/plus.elf");

/** `spin` fails in 2^60 ways, in little memory. */
const runaway = `${plus}bit : type. 0 : bit. 1 : bit. never : type.
spin : type. - : spin ${"<- bit ".repeat(60)}<- never.\n`;

async function stillAnswers(visitor: Visitor): Promise<void> {
  await visitor.solve("plus (s z) (s z) Sum");
  await visitor.sees(".solution", "Sum = s (s z)");
}

visit("solutions come one by one, until there are no more", async (visitor) => {
  await visitor.open("plus.elf", plus);
  await visitor.solve("plus M N (s z)");
  await visitor.sees(".solution", /Solution 1.*M = z/s);
  await visitor.page.click("#next");
  await visitor.sees(".solution", /Solution 2.*M = s z/s);
  await visitor.page.click("#next");
  await visitor.sees("#answers", "No more solutions");
  assert.ok(await visitor.page.isHidden("#next"));
});

visit("a goal that fails says why, and a bad one says what is wrong", async (visitor) => {
  await visitor.choose("Typing the lambda calculus");
  await visitor.solve("of (lam [x] app x x) T");
  await visitor.sees(".failure", /cannot prove of x.*would contain itself/s);
  await visitor.solve("of nothing T");
  await visitor.sees(".answer.error", "`nothing` is not declared");
});

visit("a derivation folds and unfolds", async (visitor) => {
  await visitor.open("plus.elf", plus);
  await visitor.solve("plus (s z) z Sum");
  const leaf = visitor.page.locator(".tree").getByText("plus/z", { exact: true });
  const root = visitor.page.locator(".tree summary").first();
  await leaf.waitFor();
  await root.click();
  await leaf.waitFor({ state: "hidden" });
  await root.press("Enter");
  await leaf.waitFor();
});

visit("a runaway query stops at a limit", async (visitor) => {
  await visitor.open("spin.elf", runaway);
  await visitor.solve("spin");
  await visitor.sees(".answer.error", /--timeout|--max-steps/);
  await stillAnswers(visitor);
});

visit("a runaway query is stopped by the button, while the editor answers", async (visitor) => {
  await visitor.open("spin.elf", runaway);
  await visitor.solve("spin");
  await visitor.page.locator(".token-constant", { hasText: "plus/z" }).hover();
  await visitor.sees("[role=tooltip]", "plus z N N");
  await visitor.page.click("#stop");
  await visitor.sees(".answer.error", "Stopped at your request");
  await stillAnswers(visitor);
  assert.equal(await visitor.text(), runaway);
});

visit("a runaway %query in the text is stopped too", async (visitor) => {
  await visitor.open("spin.elf", runaway);
  await visitor.write(`${runaway}%query 0 * spin.`);
  await visitor.page.click("#stop");
  await visitor.seesVerdict("Stopped");
  await visitor.write(plus);
  await visitor.seesVerdict("Accepted");
});

visit("workers that crash are replaced, and the text stays", async (visitor) => {
  await visitor.open("plus.elf", plus);
  await visitor.sees(".token-family", "plus");
  const spoilt = visitor.page.workers();
  assert.equal(spoilt.length, 2);
  for (const worker of spoilt) {
    // No reply can now be read out of the module's memory.
    await worker.evaluate("TextDecoder.prototype.decode = () => { throw new Error('spoilt') }; 0");
  }
  await visitor.type("%");
  await visitor.seesVerdict("No verdict");
  await visitor.sees("#summary", "crashed");
  await visitor.type(" mended\nfresh : type.");
  await visitor.seesVerdict("Accepted");
  await visitor.sees(".token-family", "fresh");
  await stillAnswers(visitor);
  assert.ok(visitor.page.workers().every((worker) => !spoilt.includes(worker)));
  assert.equal(await visitor.text(), `${plus}% mended\nfresh : type.`);
});

const deep = `${"s (".repeat(100_000)}z${")".repeat(100_000)}`;
const refusal = /nested too deeply for a browser.*installed program/;

visit("a term nested 100,000 deep is checked or refused, and is kept", async (visitor) => {
  const text = `${plus}deep : nat = ${deep}.\n`;
  await visitor.open("plus.elf", plus);
  await visitor.write(text);
  await visitor.settle();
  const answer = new RegExp(`^1 file, 10 declarations|${refusal.source}`);
  await visitor.sees("#summary", answer);
  await visitor.reload();
  await visitor.sees("#summary", answer);
  assert.equal(await visitor.text(), text);
  await visitor.write(plus);
  await visitor.seesVerdict("Accepted");
});

visit("a goal nested 100,000 deep is solved or refused", async (visitor) => {
  await visitor.open("plus.elf", plus);
  await visitor.solve(`plus (${deep}) z Sum`);
  await visitor.sees(".answer", new RegExp(`Sum =\\s+s \\(s|${refusal.source}`));
  await stillAnswers(visitor);
});
