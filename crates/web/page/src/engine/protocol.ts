// What the engine is asked and what it replies. Offsets count UTF-16 code units.

export const ruleSets = ["none", "report", "repaired"] as const;
export type Rules = (typeof ruleSets)[number];

/** A program if its name ends in `.loop`, and otherwise a signature. */
export type Source = { name: string; text: string; rules: Rules };

export function isProgram({ name }: { name: string }): boolean {
  return name.endsWith(".loop");
}

export type Range = { from: number; to: number };
export type Edit = Range & { text: string };
/** The kind of a search, and the hole or the family that it is for. */
export type Search = [string, string];
/** One with a `search` has no edits until that has been run. */
export type Action = { title: string; edits: Edit[]; search?: Search };
export type Finding = { report: string; warns: boolean; edits: Edit[] };
export type Example = Source & { group: string; title: string; prompt: string };
export type Token = Range & { class: string; binds: boolean };
export type Candidate = { name: string; detail: string; class: string; fits: boolean };

export type Diagnostic = {
  severity: "error" | "warning" | "hole";
  message: string;
  notes: string[];
  range: Range | null;
  /** `file:line`, if it lies in another file. */
  place: string | null;
  related: { range: Range; message: string }[];
  repair: Action | null;
};

export type Report = {
  verdict: "accepted" | "unfinished" | "rejected" | "stopped";
  summary: string;
  diagnostics: Diagnostic[];
  output: string;
};

type Refusal = { outcome: "error"; text: string };
export type Printed = { outcome: "done"; text: string } | Refusal;

export type Answer =
  | { outcome: "solution"; text: string; derivation: string }
  | { outcome: "failure"; why: string[] }
  | { outcome: "exhausted" }
  | Refusal;

type About = { document: Source };
type At = About & { offset: number };

/** Each question, with what it is given and its reply. */
export type Questions = {
  examples: { given: object; reply: Example[] };
  tokens: { given: About; reply: Token[] };
  hover: { given: At; reply: (Range & { code: string; prose: string }) | null };
  complete: { given: At; reply: Range & { items: Candidate[] } };
  actions: { given: At; reply: Action[] };
  search: { given: At & { search: Search }; reply: Finding | null };
  check: { given: About; reply: Report };
  query: { given: About & { goal: string; number: number }; reply: Answer };
  translate: { given: About; reply: Printed };
  run: { given: About & { call: string }; reply: Printed };
  annotate: { given: About; reply: { outcome: "done"; edits: Edit[] } | Refusal };
};

export type ToWorker = { module: WebAssembly.Module; request: string };
export type FromWorker = { reply: string } | { crash: string; tooDeep: boolean };
