// The WebAssembly module as the site has it, in Node.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { initSync, Playground } from "../engine/treize_web.js";

/** The folder that holds the project's `Cargo.toml`. */
export const project = fileURLToPath(new URL("../../../../", import.meta.url));

export interface Document {
  name: string;
  text: string;
  rules: "none" | "report" | "repaired";
}

export interface Check {
  verdict: string;
  summary: string;
  diagnostics: { severity: string; message: string }[];
}

export interface Example extends Document {
  title: string;
  prompt: string;
}

const bytes = readFileSync(new URL("../engine/treize_web_bg.wasm", import.meta.url));

/** Asks a new `Playground`, which has cached nothing. */
function ask<Reply>(request: object): Reply {
  initSync({ module: bytes });
  const playground = new Playground();
  const reply = playground.answer(JSON.stringify(request));
  playground.free();
  return JSON.parse(reply);
}

export function check(document: Document): Check {
  return ask({ ask: "check", document });
}

export function examples(): Example[] {
  return ask({ ask: "examples" });
}
