// The WebAssembly build gives the native verdict, with the same errors, on the project's own files.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, test } from "node:test";
import { check, type Document, project } from "./module";
import { checkNatively } from "./native";

const RULES = ["report", "repaired"] as const;

function find(folders: string[], pattern: RegExp): string[] {
  const within = (folder: string) =>
    readdirSync(join(project, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name));
  const paths = folders.flatMap(within).sort();
  assert.notEqual(paths.length, 0, `nothing in ${folders} matches ${pattern}`);
  return paths;
}

function read(path: string): string {
  return readFileSync(join(project, path), "utf8");
}

/** The files that `path` loads, in order. */
function sources(path: string): string[] {
  if (!path.endsWith(".cfg")) {
    return [path];
  }
  const names = read(path).match(/^[^%\s]\S*/gm) ?? [];
  return names.flatMap((name) => sources(join(dirname(path), name)));
}

/** The module is given the files at `paths` as one text. */
function agrees(paths: string[], rules: Document["rules"], expected?: string): void {
  test(`${paths.join(" ")}, rules: ${rules}`, () => {
    const files = [...new Set(paths.flatMap(sources))];
    const document = { name: files.at(-1) ?? "", text: files.map(read).join("\n"), rules };
    const { verdict, diagnostics } = check(document);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    assert.deepEqual(
      { verdict, errors: errors.map((error) => error.message) },
      checkNatively(paths, rules),
    );
    if (expected) {
      assert.equal(verdict, expected);
    }
  });
}

describe("configurations", () => {
  // Between them these load every signature and every query.
  const whole = [
    ...["report", "repaired", "metatheory"].map((name) => [`queries/${name}.cfg`]),
    ["signatures/report.cfg", "queries/conjectures.elf"],
  ];
  for (const paths of whole) {
    agrees(paths, "none", "accepted");
  }
  test("leave no file out", () => {
    const loaded = new Set(whole.flat().flatMap(sources));
    const all = find(["signatures", "queries"], /\.elf$/);
    assert.deepEqual(
      all.filter((path) => !loaded.has(path)),
      [],
    );
  });
});

describe("queries after the built-in rules", () => {
  agrees(["queries/errata-printed.elf"], "report", "accepted");
  agrees(["queries/errata-printed.elf"], "repaired", "rejected");
  agrees(["queries/errata-repaired.elf"], "report", "rejected");
  agrees(["queries/errata-repaired.elf"], "repaired", "accepted");
});

describe("the manual's signatures", () => {
  for (const path of find(["docs"], /\.elf$/)) {
    agrees([path], "none");
  }
  const verdicts = { statement: "rejected", holes: "unfinished", proof: "accepted" };
  for (const [name, verdict] of Object.entries(verdicts)) {
    agrees(["docs/plus.elf", `docs/theorem/${name}.elf`], "none", verdict);
  }
});

describe("programs", () => {
  for (const path of find(["docs", "queries", "tests/files"], /\.loop$/)) {
    for (const rules of RULES) {
      agrees([path], rules);
    }
  }
});
