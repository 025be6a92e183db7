// The menus of examples and of drafts.

import { find, make } from "./dom";
import type { Example } from "./engine/protocol";
import type { Drafts } from "./texts/drafts";
import type { Sheet } from "./texts/sheet";

export const blanks: [Example, Example] = [
  {
    group: "New",
    title: "An empty signature",
    name: "untitled.elf",
    text: "",
    rules: "none",
    prompt: "",
  },
  {
    group: "New",
    title: "An empty program",
    name: "untitled.loop",
    text: "",
    rules: "repaired",
    prompt: "",
  },
];

export function listExamples(examples: Example[]): void {
  for (const [label, members] of Map.groupBy(examples, (example) => example.group)) {
    const options = members.map(
      (member) => new Option(member.title, `${examples.indexOf(member)}`),
    );
    const group = make("optgroup", "", ...options);
    group.label = label;
    find("select", "examples").append(group);
  }
}

/** Names the example in its menu, if `sheet` is one. */
export function selectExample(examples: Example[], sheet: Sheet | undefined): void {
  const index = examples.findIndex(({ name, text }) => name === sheet?.name && text === sheet.text);
  find("select", "examples").value = index < 0 ? "" : `${index}`;
}

const moment = new Intl.DateTimeFormat(undefined, {
  month: "short",
  day: "numeric",
  hour: "numeric",
  minute: "numeric",
});

export function listDrafts(drafts: Drafts): void {
  const options = drafts
    .list()
    .map(
      ({ key, sheet, edited }) =>
        new Option(`Draft of ${sheet.name} · ${moment.format(edited)}`, key),
    );
  const title = new Option(`Your drafts (${options.length})`, "");
  title.disabled = true;
  const menu = find("select", "drafts");
  menu.replaceChildren(title, ...options);
  menu.value = drafts.current?.key ?? "";
  menu.hidden = options.length === 0;
  find("button", "discard").hidden = !drafts.current;
  find("p", "storage-warning").hidden = drafts.allSaved;
}
