// Reading a sheet from a file, and writing one to a file.

import { make } from "../dom";
import { type Sheet, sizeLimit, sizeLimitInWords } from "./sheet";

/** Throws a sentence for the user if the file is not text that can be edited. */
export async function readFile(file: File): Promise<Sheet> {
  if (file.size > sizeLimit) {
    throw new Error(`${file.name} is too large to open: the limit is ${sizeLimitInWords}.`);
  }
  const bytes = await file.arrayBuffer();
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return { name: file.name, text, rules: "none", prompt: "" };
  } catch {
    throw new Error(`${file.name} cannot be opened: it is not text in UTF-8.`);
  }
}

export function download({ name, text }: Sheet): void {
  const anchor = make("a", "");
  // With a textual type, some browsers add `.txt` to the name.
  anchor.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
