// Sets the engine's plain text.

import { make } from "./dom";

/** A single line may wrap. Several are laid out already, with columns that must stay aligned. */
export function printed(text: string): HTMLPreElement {
  const trimmed = text.trimEnd();
  return make("pre", trimmed.includes("\n") ? "laid-out" : "", trimmed);
}

/** A sentence, with what it quotes in the font of code. */
export function prose(sentence: string): (Node | string)[] {
  const parts = sentence.split(/(`[^`]+`)/);
  return parts.map((part, index) => (index % 2 === 1 ? make("code", "", part) : part));
}
