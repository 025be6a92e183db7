// The page by keyboard, and in each theme at each width.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { visit } from "./browser";
import { project } from "./module";

/** Presses Tab until `selector` has the focus. */
async function tabTo(page: Page, selector: string): Promise<void> {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    if ((await page.locator(`${selector}:focus`).count()) > 0) return;
  }
  assert.fail(`Tab does not reach ${selector}`);
}

visit("a proof is written and queried by keyboard alone", async (visitor) => {
  const { page } = visitor;
  const { keyboard } = page;
  await tabTo(page, "#examples");
  await keyboard.type("Addition");
  await visitor.sees(".cm-content", "plus/z");

  await tabTo(page, ".cm-content");
  await keyboard.press("Control+i");
  await visitor.sees("[role=tooltip]", "nat : type");
  await keyboard.press("Control+End");
  await keyboard.insertText("p : nat -> type. %mode p +N. %worlds () (p _).\n%total N (p N).\n");
  await visitor.seesVerdict("Rejected");
  await keyboard.press("F8");
  await keyboard.press("Control+.");
  await visitor.sees("#actions button:focus", "case");
  await keyboard.press("Enter");
  await visitor.seesVerdict("Accepted");

  await keyboard.press("Control+Enter");
  await keyboard.press("Enter");
  await visitor.sees(".solution", "Solution 1");
  await tabTo(page, "#next");
  await keyboard.press("Enter");
  await visitor.sees(".solution", "Solution 2");

  await tabTo(page, "#share");
  await keyboard.press("Enter");
  await page.waitForSelector("#link:focus");
  await keyboard.press("Escape");
  await page.waitForSelector("#share:focus");
});

visit("Tab reaches every control, and leaves the editor", async (visitor) => {
  await visitor.sees(".answer.run", "z = 5");
  const controls = visitor.page.locator(":is(button, select, input):enabled:visible");
  for (const id of await controls.evaluateAll((all) => all.map((control) => control.id))) {
    await tabTo(visitor.page, `#${id}`);
  }
});

/** The controls and panes that stick out of the window sideways. */
function overflowing(page: Page): Promise<string[]> {
  return page.locator("html, section, button, select, input").evaluateAll((all) =>
    all
      .filter((element) => {
        const { left, right } = element.getBoundingClientRect();
        const width = element.matches("html") ? element.scrollWidth : right;
        return left < 0 || width > innerWidth + 0.5;
      })
      .map((element) => element.id || element.tagName),
  );
}

/** From 0 to 255. */
async function brightness(page: Page, property: "color" | "backgroundColor"): Promise<number> {
  const colour = await page.evaluate((name) => getComputedStyle(document.body)[name], property);
  const [red = NaN, green = NaN, blue = NaN] = colour.match(/\d+/g)?.map(Number) ?? [];
  return (red + green + blue) / 3;
}

for (const colorScheme of ["light", "dark"] as const) {
  for (const width of [420, 1300]) {
    visit(
      `the page fits ${width} px, in ${colorScheme}`,
      async (visitor) => {
        const { page } = visitor;
        /** The pictures stay, to be looked at. */
        async function fits(scene: string): Promise<void> {
          const path = `${project}crates/web/page/out/${scene}-${colorScheme}-${width}.png`;
          await page.screenshot({ path, fullPage: true });
          assert.deepEqual(await overflowing(page), [], scene);
        }
        const lighter =
          (await brightness(page, "backgroundColor")) - (await brightness(page, "color"));
        assert.ok(colorScheme === "light" ? lighter > 150 : lighter < -150, `contrast ${lighter}`);

        await visitor.sees(".answer.run", "z = 5");
        await fits("figure2");
        await visitor.choose("Figure 2, with a wrong result");
        await visitor.type("// ");
        await page.keyboard.insertText("long".repeat(100));
        await visitor.seesVerdict("Rejected");
        await fits("rejected");
        await visitor.choose("Typing the lambda calculus");
        await page.click("#solve");
        await visitor.sees(".tree", "of/app");
        await fits("derivation");
        await page.click("#help");
        await fits("keys");
      },
      { colorScheme, viewport: { width, height: 800 } },
    );
  }
}
