import { ruleSets, type Source } from "../engine/protocol";

/** What is edited, stored and shared: a source, and the goal or call at its prompt. */
export type Sheet = Source & { prompt: string };

/** The most bytes taken from a file or a link. */
export const sizeLimit = 4_000_000;
export const sizeLimitInWords = "4 MB";

export function fields(value: unknown): Record<string, unknown> {
  return typeof value === "object" ? { ...value } : {};
}

/** Reads a sheet from data that came from outside the page. */
export function readSheet(value: unknown): Sheet | undefined {
  const { name, text, rules: given, prompt = "" } = fields(value);
  const rules = ruleSets.find((known) => known === given);
  if (typeof name !== "string" || typeof text !== "string") return undefined;
  if (typeof prompt !== "string" || !rules) return undefined;
  return { name, text, rules, prompt };
}
