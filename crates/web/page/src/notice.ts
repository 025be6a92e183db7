// The line under the header that tells of files, links and drafts.

import { find } from "./dom";

export function notify(message: string): void {
  find("span", "notice-text").textContent = message;
  find("div", "notice").hidden = false;
}

export function dismiss(): void {
  find("div", "notice").hidden = true;
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
