// Keeps what the user wrote. A sheet becomes a draft at its first edit and has a key of its own in
// `localStorage`, so that opening something else overwrites nothing. `sessionStorage` holds what
// this tab shows. An entry of another version is left as it is.

import { fields, readSheet, type Sheet } from "./sheet";

const version = 1;
const draftPrefix = "treize:draft:";
const tabKey = "treize:tab";

export type Draft = { key: string; sheet: Sheet; edited: number };

export class Drafts {
  /** Drafts that storage refused, which last only as long as the page. */
  private readonly unsaved = new Map<string, Draft>();
  /** The draft shown, and what was under its key when this tab last read or wrote it. */
  private shown?: { draft: Draft; stored: string | undefined };

  constructor(private readonly onChange: () => void) {
    addEventListener("storage", () => {
      if (this.shown && this.overwritten()) this.save(this.shown.draft.sheet);
      else onChange();
    });
  }

  get current(): Draft | undefined {
    return this.shown?.draft;
  }

  get allSaved(): boolean {
    return this.unsaved.size === 0;
  }

  /** Whether storage holds a draft that is damaged, or of another version. */
  get someUnreadable(): boolean {
    return storedKeys().some((key) => !readDraft(key));
  }

  /** The latest first. */
  list(): Draft[] {
    const keys = new Set([...this.unsaved.keys(), ...storedKeys()]);
    const drafts = [...keys].flatMap((key) => this.get(key) ?? []);
    return drafts.sort((one, other) => other.edited - one.edited);
  }

  get(key: string): Draft | undefined {
    return this.unsaved.get(key) ?? readDraft(key);
  }

  /** What this tab showed before it was reloaded, or else the latest draft. */
  last(): Draft | Sheet | undefined {
    const { key, sheet, unsaved } = parse(attempt(() => sessionStorage.getItem(tabKey)));
    const rescued = readSheet(unsaved);
    if (rescued) {
      this.save(rescued);
      return this.current;
    }
    const draft = typeof key === "string" ? this.get(key) : undefined;
    return draft ?? readSheet(sheet) ?? this.list()[0];
  }

  /** Notes that the tab now shows a draft, or a sheet that has not been edited. */
  show(opened: Draft | Sheet): void {
    if ("key" in opened) {
      this.shown = { draft: opened, stored: read(opened.key) };
      const { key, sheet } = opened;
      // The tab's own storage may have room for what the other refused.
      if (!this.unsaved.has(key) || !rememberInTab({ unsaved: sheet })) rememberInTab({ key });
    } else {
      this.shown = undefined;
      rememberInTab({ sheet: opened });
    }
    this.onChange();
  }

  /** Keeps an edit. If another tab has written to the same draft, each keeps its own. */
  save(sheet: Sheet): void {
    if (this.shown) this.unsaved.delete(this.shown.draft.key);
    const key = this.shown && !this.overwritten() ? this.shown.draft.key : freshKey();
    const draft = { key, sheet, edited: Date.now() };
    this.store(draft);
    this.show(draft);
  }

  /** Deletes the draft shown. */
  discard(): void {
    if (!this.shown) return;
    const { key } = this.shown.draft;
    if (!this.overwritten()) attempt(() => localStorage.removeItem(key));
    this.unsaved.delete(key);
    this.shown = undefined;
    // There may be room now.
    for (const draft of this.unsaved.values()) this.store(draft);
  }

  private store(draft: Draft): void {
    const { key, sheet, edited } = draft;
    try {
      localStorage.setItem(key, JSON.stringify({ version, sheet, edited }));
      this.unsaved.delete(key);
    } catch {
      this.unsaved.set(key, draft);
    }
  }

  private overwritten(): boolean {
    return this.shown !== undefined && read(this.shown.draft.key) !== this.shown.stored;
  }
}

/** A browser may refuse any use of storage, even naming it. */
function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

function storedKeys(): string[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.filter((key) => key.startsWith(draftPrefix));
}

function read(key: string): string | undefined {
  return attempt(() => localStorage.getItem(key)) ?? undefined;
}

function parse(stored: string | null | undefined): Record<string, unknown> {
  const entry = fields(attempt(() => JSON.parse(stored ?? "")));
  return entry.version === version ? entry : {};
}

function readDraft(key: string): Draft | undefined {
  const entry = parse(read(key));
  const sheet = readSheet(entry.sheet);
  return sheet && typeof entry.edited === "number"
    ? { key, sheet, edited: entry.edited }
    : undefined;
}

/** Returns whether it could. If not, the tab remembers nothing. */
function rememberInTab(shown: { key: string } | { sheet: Sheet } | { unsaved: Sheet }): boolean {
  try {
    sessionStorage.removeItem(tabKey);
    sessionStorage.setItem(tabKey, JSON.stringify({ version, ...shown }));
    return true;
  } catch {
    return false;
  }
}

function freshKey(): string {
  return draftPrefix + crypto.getRandomValues(new Uint32Array(2)).join("-");
}
