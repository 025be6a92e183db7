// The type of what is under the pointer, or at the cursor.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  closeHoverTooltips,
  EditorView,
  hoverTooltip,
  keymap,
  showTooltip,
  type Tooltip,
} from "@codemirror/view";
import { make } from "../dom";
import { Latest } from "../engine/latest";
import { printed, prose } from "../text";
import type { Language } from "./language";

const pin = StateEffect.define<Tooltip | null>();

/** The tooltip asked for by keyboard, which stays until the cursor moves. */
const pinned = StateField.define<Tooltip | null>({
  create: () => null,
  update(tooltip, transaction) {
    const change = transaction.effects.find((effect) => effect.is(pin));
    if (change) return change.value;
    return transaction.docChanged || transaction.selection ? null : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

export function hover({ engine, source }: Language): Extension {
  const latest = new Latest();

  async function describe(
    view: EditorView,
    offset: number,
  ): Promise<(Tooltip & { spoken: string }) | null> {
    const { state } = view;
    const outcome = await engine.ask("hover", { document: source(state), offset }, latest.next());
    if (outcome.status !== "replied" || !outcome.reply || view.state.doc !== state.doc) return null;
    const { from, to, code, prose: remark } = outcome.reply;
    const dom = make("div", "hover", printed(code), make("p", "", ...prose(remark)));
    dom.role = "tooltip";
    return {
      pos: from,
      end: to,
      above: true,
      create: () => ({ dom }),
      spoken: `${code} ${remark}`,
    };
  }

  async function pinAtCursor(view: EditorView): Promise<void> {
    const tooltip = await describe(view, view.state.selection.main.head);
    // A screen reader does not follow a tooltip.
    const announcement = EditorView.announce.of(tooltip?.spoken ?? "Nothing is known here.");
    view.dispatch({ effects: [closeHoverTooltips, pin.of(tooltip), announcement] });
  }

  function show(view: EditorView): boolean {
    void pinAtCursor(view);
    return true;
  }

  function hide(view: EditorView): boolean {
    if (!view.state.field(pinned)) return false;
    view.dispatch({ effects: pin.of(null) });
    return true;
  }

  return [
    pinned,
    hoverTooltip((view, offset) => (view.state.field(pinned) ? null : describe(view, offset)), {
      hideOnChange: true,
    }),
    EditorView.focusChangeEffect.of((_state, focused) => (focused ? null : pin.of(null))),
    keymap.of([
      { key: "Mod-i", run: show },
      { key: "Escape", run: hide },
    ]),
  ];
}
