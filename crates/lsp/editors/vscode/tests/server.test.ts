import assert from "node:assert/strict";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { obstacle, type Settings, serverCommand } from "../src/server";

const defaults: Settings = { path: "treize", unsafe: false, timeout: null };

test("a path may be a name, or start at home or in the workspace", () => {
  const located = (path: string): string =>
    serverCommand({ ...defaults, path }, "/my proofs").command;
  assert.equal(located(""), "treize");
  assert.equal(located("treize-new"), "treize-new");
  assert.equal(located("~/bin/treize"), join(homedir(), "bin/treize"));
  assert.equal(located("bin/treize"), resolve("/my proofs/bin/treize"));
});

test("the treize on the PATH takes every setting", async () => {
  const server = serverCommand({ ...defaults, unsafe: true, timeout: 2.5 }, undefined);
  assert.deepEqual(server.args, ["lsp", "--unsafe", "--timeout=2.5"]);
  assert.equal(await obstacle(server), undefined);
});

test("a setting that treize refuses is reported in its words", async () => {
  const message = await obstacle(serverCommand({ ...defaults, timeout: -1 }, undefined));
  assert.match(message ?? "", /does not start: error: .*--timeout/);
});

test("a missing program is named, with the setting that mends it", async () => {
  const message = await obstacle(serverCommand({ ...defaults, path: "./nowhere" }, undefined));
  assert.match(message ?? "", /"\.\/nowhere" was not found.*treize\.path/);
});
