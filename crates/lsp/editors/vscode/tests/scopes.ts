// Colours text with the extension's grammars, by the engine that VS Code uses.

import { readFileSync } from "node:fs";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../package.json";

const engine = readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));

const registry = new Registry({
  onigLib: loadWASM(engine).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async (scope) => {
    const path = manifest.contributes.grammars.find((entry) => entry.scopeName === scope)?.path;
    return path === undefined ? null : parseRawGrammar(readFileSync(path, "utf8"), path);
  },
});

/** The runs of `text`, line by line, whose innermost scope starts with `scope`. */
export async function scoped(language: string, scope: string, text: string): Promise<string[]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  if (grammar === null) {
    throw new Error(`there is no grammar for ${language}`);
  }
  const runs: string[] = [];
  let state = INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    let runEnd = -1;
    for (const { startIndex, endIndex, scopes } of tokens) {
      if (scopes.at(-1)?.startsWith(scope)) {
        const before = runEnd === startIndex ? runs.pop() : "";
        runs.push(before + line.slice(startIndex, endIndex));
        runEnd = endIndex;
      }
    }
  }
  return runs;
}
