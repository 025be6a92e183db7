// A derivation, as a tree that folds. This is the only markup that the page takes from the engine,
// whose renderer escapes every name in it.

import { make } from "../dom";

export function derivation(markup: string): HTMLElement {
  const tree = make("div", "derivation");
  tree.innerHTML = markup;
  tree.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
    if (!link) return;
    // The address's fragment is for shared texts, and other trees use the same ids.
    event.preventDefault();
    const id = link.getAttribute("href")?.slice(1);
    const target = [...tree.querySelectorAll<HTMLElement>("[id]")].find((part) => part.id === id);
    if (target) reveal(target);
  });
  return tree;
}

function reveal(target: HTMLElement): void {
  for (let part: Element | null = target; part; part = part.parentElement) {
    if (part instanceof HTMLDetailsElement) part.open = true;
  }
  target.tabIndex = -1;
  target.focus();
}
