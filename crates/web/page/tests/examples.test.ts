// The menu of examples, and what can be done with a program.

import assert from "node:assert/strict";
import { visit } from "./browser";
import { examples } from "./module";
import { projectFile } from "./visitor";

/** By title: the verdict, and what the example's own goal or call gives, or else its problem. */
const expected: Record<string, [string, string]> = {
  "Figure 2: shift and reset": ["Accepted", "z = 5"],
  "Figure 1: addition": ["Accepted", "z = 42"],
  "Figure 1, to be annotated": ["Rejected", "does not fit the invariant"],
  "Figure 2, with a wrong result": ["Rejected", "nat(add(3,3))"],
  Multiplication: ["Accepted", "= 42"],
  "A continuation used twice": ["Accepted", "z = 121"],
  "A continuation thrown away": ["Accepted", "z = 101"],
  "Ackermann's function, simply typed": ["Accepted", "= 9"],
  Addition: ["Accepted", "N = s (s z)"],
  "Typing the lambda calculus": ["Accepted", "T = "],
  "A proof with a hole to fill": ["Unfinished", "plus (s N) z (s N)"],
  "A proof that lacks a case": ["Rejected", "missing"],
  "A finished proof": ["Accepted", "D = plus/s (plus/s plus/z)"],
  "One statement to prove, and one to refute": ["Accepted", "P = s N"],
};

visit("the menu lists the examples", async ({ page }) => {
  const listed = page.locator("#examples optgroup:not([label=New]) option");
  assert.deepEqual((await listed.allTextContents()).sort(), Object.keys(expected).sort());
});

visit("every example opens with its verdict, and its prompt works", async (visitor) => {
  for (const { title, name } of examples()) {
    const [verdict, shown] = expected[title] ?? assert.fail(`nothing is expected of ${title}`);
    await visitor.choose(title);
    assert.equal(await visitor.page.textContent("#verdict"), verdict, title);
    if (verdict !== "Accepted") {
      await visitor.sees(".problem", shown);
    } else if (name.endsWith(".loop")) {
      await visitor.sees(".answer.run", shown);
    } else {
      await visitor.page.click("#solve");
      await visitor.sees(".solution", shown);
    }
  }
});

visit("the page opens on Figure 2, which computes 5 until it is broken", async (visitor) => {
  await visitor.seesVerdict("Accepted");
  await visitor.sees(".answer.run", "z = 5");
  const figure = await projectFile("queries/programs/figure2.loop");
  assert.equal(await visitor.text(), figure);

  await visitor.write(figure.replace("z:nat(add(3,2))", "z:nat(add(3,3))"));
  await visitor.seesVerdict("Rejected");
  await visitor.sees(".problem.error", "`z` does not end with the type promised for it");
  await visitor.sees(".problem.error", /expected nat\(add\(3,3\)\).*found nat\(add\(3,2\)\)/s);
  assert.equal(await visitor.page.locator(".answer.run").count(), 0);

  await visitor.page.keyboard.press("Control+z");
  await visitor.sees(".answer.run", "z = 5");
});

visit("a program is annotated, run and translated", async (visitor) => {
  await visitor.open("addition.loop", await projectFile("docs/addition.loop"));
  await visitor.seesVerdict("Rejected");
  await visitor.page.click("#annotate");
  await visitor.seesVerdict("Accepted");
  assert.match(await visitor.text(), /z := y :> \{i\/nat\(i\)\}\[add\(0,m\) = m\]/);
  await visitor.sees("#output", "nat(add(n,m))");

  await visitor.page.fill("#call", "p_add 3 4");
  await visitor.page.click("#run");
  await visitor.sees(".answer.run", "z = 7");
  await visitor.page.fill("#call", "p_sub 3 4");
  await visitor.page.click("#run");
  await visitor.sees(".answer.error", "p_sub");

  await visitor.page.click("#translate");
  await visitor.sees(".answer.translation", /p_add.*rec/s);
});

visit("the choice of rules decides the verdict", async (visitor) => {
  await visitor.open("errata.elf", await projectFile("queries/errata-printed.elf"));
  await visitor.seesVerdict("Rejected");
  await visitor.page.selectOption("#rules", "report");
  await visitor.seesVerdict("Accepted");
  await visitor.page.selectOption("#rules", "repaired");
  await visitor.seesVerdict("Rejected");
});
