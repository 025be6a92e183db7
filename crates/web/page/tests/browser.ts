// The built site, served from a subfolder, and Chromium as a visitor to it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { after, test } from "node:test";
import { type BrowserContextOptions, chromium } from "playwright-core";
import { project } from "./module";
import { Visitor } from "./visitor";

const folder = "/some/folder/";
const site = join(project, "crates/web/page/dist");

/** Like many servers, this one does not know WebAssembly's type. */
const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

const server = createServer(async (request, response) => {
  const path = new URL(request.url ?? "", origin).pathname.replace(/\/$/, "/index.html");
  const file = join(site, path.slice(folder.length));
  if (path.startsWith(folder) && existsSync(file)) {
    response.setHeader("Content-Type", types[extname(file)] ?? "application/octet-stream");
    response.end(await readFile(file));
  } else {
    response.writeHead(404).end();
  }
});
await once(server.listen(0, "127.0.0.1"), "listening");
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
export const address = origin + folder;

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .map((directory) => join(directory, "chromium"))
  .find(existsSync);
assert.ok(executablePath, "there is no `chromium` on the PATH");
const browser = await chromium.launch({ executablePath });

after(async () => {
  await browser.close();
  server.close();
});

/**
 * A test by a first-time visitor. Whatever else it asserts, the page must throw nothing, log no
 * error (as a breach of its content policy does), raise no alert, and ask no other origin.
 */
export function visit(
  title: string,
  steps: (visitor: Visitor) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(title, async () => {
    const viewport = { width: 1300, height: 800 };
    const context = await browser.newContext({ viewport, ...options });
    context.setDefaultTimeout(30_000);
    const faults: string[] = [];
    context.on("weberror", (thrown) => faults.push(`thrown: ${thrown.error()}`));
    context.on("console", (message) => {
      if (message.type() === "error") faults.push(`logged: ${message.text()}`);
    });
    context.on("dialog", (dialog) => {
      if (dialog.type() !== "beforeunload") faults.push(`alert: ${dialog.message()}`);
      void dialog.accept();
    });
    await context.route(
      (url) => url.origin !== origin,
      (route) => {
        faults.push(`requested: ${route.request().url()}`);
        return route.abort();
      },
    );
    try {
      const visitor = new Visitor(await context.newPage());
      await visitor.arrive(address);
      await steps(visitor);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
