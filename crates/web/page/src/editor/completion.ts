// Names in scope, in the engine's order.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { Latest } from "../engine/latest";
import type { Language } from "./language";

export function completion({ engine, source }: Language): Extension {
  const latest = new Latest();

  async function complete({
    state,
    pos,
    explicit,
  }: CompletionContext): Promise<CompletionResult | null> {
    const given = { document: source(state), offset: pos };
    const outcome = await engine.ask("complete", given, latest.next());
    if (outcome.status !== "replied") return null;
    const { from, to, items } = outcome.reply;
    const typed = state.sliceDoc(from, pos);
    const matches = items.filter((item) => item.name.includes(typed));
    // Unasked, the list must not take the Enter that follows a short or a finished name.
    const unwanted = typed.length < 2 || matches.some((item) => item.name === typed);
    if (unwanted && !explicit) return null;
    const options = matches.map((item) => ({
      label: item.name,
      detail: item.detail,
      type: `token-${item.class}${item.fits ? " fits" : ""}`,
    }));
    return { from, to, options, filter: false };
  }

  return [
    autocompletion({
      override: [complete],
      icons: false,
      optionClass: (option) => option.type ?? "",
    }),
    keymap.of([{ key: "Tab", run: acceptCompletion }]),
  ];
}
