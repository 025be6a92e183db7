// The menu of what can be done at the cursor.

import type { EditorView } from "@codemirror/view";
import { button, find, make } from "../dom";

export type Choice = { title: string; choose: () => void };

export const noActions =
  "Nothing to do here. Put the cursor on a theorem, a hole, a variable to split or an error.";

/** Opens the menu at the cursor. It says `otherwise` if there is no choice. */
export function showMenu(view: EditorView, choices: Choice[], otherwise: string): void {
  const menu = find("dialog", "actions");
  const buttons = choices.map(({ title, choose }) =>
    button("", title, () => {
      menu.close();
      choose();
    }),
  );
  menu.replaceChildren(...(buttons.length > 0 ? buttons : [make("p", "", otherwise)]));
  menu.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const focused = buttons.findIndex((choice) => choice.matches(":focus"));
    buttons.at((focused + step) % buttons.length)?.focus();
  };
  menu.onclick = (event) => {
    if (event.target === menu) menu.close();
  };
  view.focus();
  menu.showModal();

  const margin = 8;
  const within = (wanted: number, most: number) =>
    Math.max(margin, Math.min(wanted, most - margin));
  const cursor =
    view.coordsAtPos(view.state.selection.main.head) ?? view.dom.getBoundingClientRect();
  menu.style.left = `${within(cursor.left, innerWidth - menu.offsetWidth)}px`;
  menu.style.top = `${within(cursor.bottom + 4, innerHeight - menu.offsetHeight)}px`;
}
