// Colours the text by the engine's tokens. Until they arrive, the old colours move with the edits.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from "@codemirror/view";
import { Latest } from "../engine/latest";
import type { Token } from "../engine/protocol";
import type { Language } from "./language";

const setTokens = StateEffect.define<Token[]>();

/** Tells that the name or the rules have changed, and with them what the text means. */
export const reinterpret = StateEffect.define();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const tokens = transaction.effects.find((effect) => effect.is(setTokens));
    return tokens ? decorate(tokens.value) : marks.map(transaction.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

function decorate(tokens: Token[]): DecorationSet {
  const marks = tokens
    .filter((token) => token.from < token.to)
    .map((token) => {
      const classes = `token-${token.class}${token.binds ? " token-binds" : ""}`;
      return Decoration.mark({ class: classes }).range(token.from, token.to);
    });
  return Decoration.set(marks, true);
}

export function highlighting({ engine, source }: Language): Extension {
  const asker = ViewPlugin.define((view) => {
    const latest = new Latest();
    async function refresh(): Promise<void> {
      const outcome = await engine.ask("tokens", { document: source(view.state) }, latest.next());
      if (outcome.status === "replied") view.dispatch({ effects: setTokens.of(outcome.reply) });
    }
    void refresh();
    return {
      update({ docChanged, transactions }) {
        const effects = transactions.flatMap((transaction) => transaction.effects);
        if (docChanged || effects.some((effect) => effect.is(reinterpret))) void refresh();
      },
      destroy: () => latest.cancel(),
    };
  });
  return [colours, asker];
}
