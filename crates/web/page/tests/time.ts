// For the benchmark: checks the program at the path given several times over, caching nothing, and
// prints the seconds that each check took. The first includes compiling the module.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { check } from "./module";

const [name, runs] = process.argv.slice(2);
assert.ok(name && runs, "usage: time.ts PROGRAM RUNS");
const text = readFileSync(name, "utf8");
for (let run = 0; run < Number(runs); run++) {
  const start = performance.now();
  assert.equal(check({ name, text, rules: "repaired" }).verdict, "accepted");
  console.log((performance.now() - start) / 1000);
}
