// What a visitor does on the page, and sees there.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { text as readAll } from "node:stream/consumers";
import type { Page } from "playwright-core";
import { project } from "./module";

export function projectFile(path: string): Promise<string> {
  return readFile(project + path, "utf8");
}

export class Visitor {
  constructor(readonly page: Page) {}

  async arrive(address: string): Promise<void> {
    await this.page.goto(address);
    await this.settle();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settle();
  }

  /** Waits for a verdict. */
  async settle(): Promise<void> {
    await this.page.waitForSelector("#verdict:not([data-verdict=checking])");
  }

  /** Waits for an element that holds `text`. */
  async sees(selector: string, text: string | RegExp): Promise<void> {
    const all = this.page.locator(selector);
    try {
      await all.filter({ hasText: text }).first().waitFor();
    } catch {
      const found = JSON.stringify(await all.allTextContents()).slice(0, 1000);
      assert.fail(`no ${selector} shows ${text}, among ${found}`);
    }
  }

  async seesVerdict(verdict: string): Promise<void> {
    await this.sees("#verdict", verdict);
  }

  async choose(title: string): Promise<void> {
    await this.page.selectOption("#examples", { label: title });
    await this.settle();
  }

  /** Gives a file to the Open button. */
  async offer(name: string, content: string | Buffer): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.page.click("#open");
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async open(name: string, text: string): Promise<void> {
    await this.offer(name, text);
    await this.page.waitForFunction((name) => document.title.startsWith(`${name} `), name);
    await this.settle();
  }

  /** Puts `text` for all that is in the editor. */
  async write(text: string): Promise<void> {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  /** Types at the end of the text. */
  async type(text: string): Promise<void> {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.type(text);
  }

  async solve(goal: string): Promise<void> {
    await this.page.fill("#goal", goal);
    await this.page.click("#solve");
  }

  async download(): Promise<{ name: string; text: string }> {
    const started = this.page.waitForEvent("download");
    await this.page.click("#download");
    const file = await started;
    return { name: file.suggestedFilename(), text: await readAll(await file.createReadStream()) };
  }

  /** All of it, since the editor draws only the lines in view. */
  async text(): Promise<string> {
    return (await this.download()).text;
  }

  async share(): Promise<string> {
    await this.page.click("#share");
    await this.page.waitForSelector("#share-dialog[open]");
    const link = await this.page.inputValue("#link");
    await this.page.keyboard.press("Escape");
    return link;
  }
}
