/** Lets the arrow keys bring back what was entered in `input`, as in a shell. */
export function recallEntries(input: HTMLInputElement): void {
  const entries: string[] = [];
  let position = 0;
  let unfinished = "";

  input.form?.addEventListener("submit", () => {
    if (input.value !== "" && input.value !== entries.at(-1)) entries.push(input.value);
    position = entries.length;
  });

  input.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    if (position === entries.length) unfinished = input.value;
    // An entry stays in the input, so going back starts from the one before it.
    const distance = entries[position + step] === input.value ? 2 : 1;
    position = Math.max(0, Math.min(position + step * distance, entries.length));
    input.value = entries[position] ?? unfinished;
  });
}
