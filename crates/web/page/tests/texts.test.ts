// A text is never lost, and stays text: drafts, files and links.

import assert from "node:assert/strict";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { address, visit } from "./browser";
import { Visitor } from "./visitor";

const mine = "mine : type. % é𝔸\nit : mine.\n";
const theirs = { name: "theirs.elf", text: "theirs : type.\n", rules: "none", prompt: "theirs" };

/** The documented form, which links already sent rely on. */
function link(sheet: unknown): string {
  return `${address}#v1=${deflateRawSync(JSON.stringify(sheet)).toString("base64url")}`;
}

async function writeMine(visitor: Visitor): Promise<void> {
  await visitor.choose("An empty signature");
  await visitor.write(mine);
  await visitor.seesVerdict("Accepted");
}

async function findsMineKept(visitor: Visitor): Promise<void> {
  await visitor.reload();
  const draft = visitor.page.locator("#drafts option", { hasText: "untitled.elf" });
  await visitor.page.selectOption("#drafts", await draft.getAttribute("value"));
  assert.equal(await visitor.text(), mine);
}

visit("a text survives a reload at once, and the closing of its tab", async (visitor) => {
  await visitor.choose("An empty signature");
  await visitor.write(mine);
  await visitor.reload();
  assert.equal(await visitor.text(), mine);
  const later = new Visitor(await visitor.page.context().newPage());
  await visitor.page.close();
  await later.arrive(address);
  assert.equal(await later.text(), mine);
});

const others: Record<string, (visitor: Visitor) => Promise<void>> = {
  "an example": (visitor) => visitor.choose("Addition"),
  "a file": (visitor) => visitor.open(theirs.name, theirs.text),
  "a link": async (visitor) => {
    await visitor.arrive(link(theirs));
    await visitor.sees(".cm-content", "theirs");
  },
};
for (const [other, open] of Object.entries(others)) {
  visit(`opening and editing ${other} overwrites nothing`, async (visitor) => {
    await writeMine(visitor);
    await open(visitor);
    await visitor.sees("#notice", "Your drafts");
    await visitor.type("% edited");
    await findsMineKept(visitor);
  });
}

visit("two tabs that edit one draft each keep their own", async (visitor) => {
  await writeMine(visitor);
  const second = new Visitor(await visitor.page.context().newPage());
  await second.arrive(address);
  await second.type("% second");
  await visitor.sees("#drafts", "Your drafts (2)");
  await Promise.all([visitor.reload(), second.reload()]);
  assert.deepEqual([await visitor.text(), await second.text()], [mine, `${mine}% second`]);
});

visit("a draft is discarded only on a second word", async (visitor) => {
  await writeMine(visitor);
  await visitor.page.click("#discard");
  await visitor.page.keyboard.press("Enter");
  await findsMineKept(visitor);
  await visitor.page.click("#discard");
  await visitor.page.click("#confirm-discard");
  await visitor.page.waitForSelector("#drafts", { state: "hidden" });
});

visit("storage that is full is told of", async (visitor) => {
  await visitor.page.evaluate("Storage.prototype.setItem = () => { throw new Error('full') }; 0");
  await writeMine(visitor);
  await visitor.sees("#storage-warning", "Download it");
  assert.equal(await visitor.text(), mine);
});

visit("a draft of a later version is left as it is", async (visitor) => {
  const entry = ["treize:draft:1", JSON.stringify({ version: 2, sheet: theirs })] as const;
  await visitor.page.evaluate(([key, value]) => localStorage.setItem(key, value), entry);
  await visitor.reload();
  await visitor.sees("#notice", "newer playground");
  await writeMine(visitor);
  assert.equal(await visitor.page.evaluate(([key]) => localStorage.getItem(key), entry), entry[1]);
});

visit("a file is opened and downloaded, and one that is no text is refused", async (visitor) => {
  await visitor.open("mine.elf", mine);
  await visitor.seesVerdict("Accepted");
  await visitor.offer("picture.png", Buffer.from([0x89, 0xff, 0xfe]));
  await visitor.sees("#notice", "not text");
  await visitor.offer("large.elf", " ".repeat(4_000_001));
  await visitor.sees("#notice", "too large");
  assert.deepEqual(await visitor.download(), { name: "mine.elf", text: mine });
});

visit("a link carries the text, the rules and the goal", async (visitor) => {
  await writeMine(visitor);
  await visitor.page.selectOption("#rules", "report");
  await visitor.page.fill("#goal", "X : mine");
  const shared = await visitor.share();
  const payload = Buffer.from(shared.replace(`${address}#v1=`, ""), "base64url");
  const sheet = { name: "untitled.elf", text: mine, rules: "report", prompt: "X : mine" };
  assert.deepEqual(JSON.parse(inflateRawSync(payload).toString()), sheet);

  await visitor.page.evaluate(() => localStorage.clear());
  const reader = new Visitor(await visitor.page.context().newPage());
  await visitor.page.close();
  await reader.arrive(shared);
  await reader.sees(".cm-content", "mine : type");
  assert.equal(await reader.page.inputValue("#rules"), "report");
  await reader.page.click("#solve");
  await reader.sees(".solution", "X = it");
  // A reload brings back the edit, and not the link.
  await reader.type("% edited");
  await reader.reload();
  assert.equal(await reader.text(), `${mine}% edited`);
});

visit("a bad link says what is wrong, and leaves the text", async (visitor) => {
  await writeMine(visitor);
  const bad: [string, string][] = [
    [link(theirs).slice(0, -9), "damaged"],
    [`${address}#v1=%%%`, "damaged"],
    [`${address}#v1=`, "damaged"],
    [link(null), "damaged"],
    [link({ ...theirs, text: 13 }), "damaged"],
    [link({ ...theirs, rules: "../other" }), "damaged"],
    [link(theirs).replace("#v1", "#v2"), "newer"],
    [link({ ...theirs, text: " ".repeat(20_000_000) }), "too large"],
  ];
  for (const [target, complaint] of bad) {
    await visitor.arrive(target);
    await visitor.sees("#notice", complaint);
    await visitor.page.click("#dismiss");
    assert.equal(await visitor.text(), mine);
  }
});

/** Twelf allows all of this in a name. */
const tag = "<img/src=x/onerror=alert`1`>";

async function seesAsText(visitor: Visitor, selector: string): Promise<void> {
  await visitor.sees(selector, tag);
  // The editor keeps images of its own, which have no source.
  assert.equal(await visitor.page.locator("img[src]").count(), 0);
}

visit("a name that looks like HTML is text wherever it is shown", async (visitor) => {
  const { page } = visitor;
  const [family, rule] = [`${tag}f`, `${tag}r`];
  const text = `thing : type. ${tag} : thing. other : thing.
${family} : thing -> type. % ${tag}
${rule} : ${family} ${tag}.
%query 1 * ${family} X.
`;
  await visitor.arrive(link({ name: `${tag}.elf`, text, rules: "none", prompt: `${family} X` }));
  await seesAsText(visitor, ".token-constant");
  await seesAsText(visitor, "#output");
  assert.ok((await page.title()).includes(tag));
  await page.click("#solve");
  await seesAsText(visitor, ".solution pre");
  await seesAsText(visitor, ".tree");
  await visitor.solve(`{${tag}x:thing} ${family} ${tag}x -> ${family} ${tag}x`);
  await seesAsText(visitor, ".tree");
  await visitor.solve(`${family} other`);
  await seesAsText(visitor, ".failure");
  await visitor.solve(`${tag}?`);
  await seesAsText(visitor, ".answer.error");
  await page.locator(".token-constant", { hasText: rule }).hover();
  await seesAsText(visitor, "[role=tooltip]");

  await visitor.type(`hole : ${family} ${tag} = ?H.\nslip : <img`);
  await seesAsText(visitor, ".cm-tooltip-autocomplete");
  await visitor.type(`${family.slice("<img".length)}f other.`);
  await seesAsText(visitor, ".problem.hole");
  await seesAsText(visitor, ".problem.error");
  await page.keyboard.press("F8");
  await seesAsText(visitor, ".cm-tooltip-lint");
  await visitor.write(
    `${text}%mode ${family} +X. %worlds () (${family} _).\n%total X (${family} X).`,
  );
  await page.keyboard.press("ArrowLeft");
  await page.click("#show-actions");
  await seesAsText(visitor, "#actions");
  await page.keyboard.press("Escape");

  await seesAsText(visitor, "#drafts");
  await visitor.choose("Figure 1: addition");
  await seesAsText(visitor, "#notice");
  await page.fill("#call", tag);
  await page.click("#run");
  await seesAsText(visitor, "#result");
});
