// The installed program, to which the playground is held. `TREIZE` gives its path.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { type Document, project } from "./module";

export interface Outcome {
  verdict: string;
  /** The message of each error. */
  errors: string[];
}

/** A line of `--format json`. */
interface Line {
  type?: string;
  message: string;
  verdict: string;
  accepted: boolean;
  errors: number | { message: string }[];
}

function run(words: string[]): Line[] {
  const treize = process.env.TREIZE;
  assert.ok(treize, "set TREIZE to the absolute path of a native build");
  const options = { cwd: project, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr, error } = spawnSync(treize, [...words, "--format=json"], options);
  assert.ok(status === 0 || status === 1, `no native verdict: ${error ?? stderr}`);
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function checkNatively(paths: string[], rules: Document["rules"]): Outcome {
  const words = ["check", ...(rules === "none" ? [] : ["--rules", rules]), ...paths];
  return paths[0]?.endsWith(".loop") ? checkProgram(words) : checkSignature(words);
}

function checkProgram(words: string[]): Outcome {
  // The playground tells a simply typed program by its syntax, but the command must be told.
  const system = words.some((word) => word.includes("/simple/")) ? ["--simple"] : [];
  const [line] = run(["loop", ...words, ...system]);
  assert.ok(Array.isArray(line?.errors));
  const verdict = line.verdict === "accepted" ? "accepted" : "rejected";
  return { verdict, errors: line.errors.map((error) => error.message) };
}

function checkSignature(words: string[]): Outcome {
  const lines = run([...words, "--quiet"]);
  const errors = lines.filter((line) => line.type === "error").map((line) => line.message);
  if (lines.at(-1)?.accepted) return { verdict: "accepted", errors };
  return { verdict: errors.length > 0 ? "rejected" : "unfinished", errors };
}
