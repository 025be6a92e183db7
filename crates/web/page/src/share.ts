// The dialog that hands out a link.

import { find } from "./dom";
import { writeLink } from "./texts/link";
import type { Sheet } from "./texts/sheet";

export async function share(sheet: Sheet): Promise<void> {
  const link = find("input", "link");
  link.value = new URL(await writeLink(sheet), location.href).href;
  find("output", "copied").value = "";
  find("dialog", "share-dialog").showModal();
  link.select();
  link.scrollLeft = 0;
}

export async function copyLink(): Promise<void> {
  const link = find("input", "link");
  const said = find("output", "copied");
  try {
    await navigator.clipboard.writeText(link.value);
    said.value = "Copied.";
  } catch {
    link.select();
    said.value = "Press Ctrl+C to copy it.";
  }
}
