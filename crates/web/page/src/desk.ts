// Which sheet is on the workbench: an example, a draft, a file or a link.

import { find, onClick } from "./dom";
import type { Example } from "./engine/protocol";
import { blanks, listDrafts, listExamples, selectExample } from "./menus";
import { dismiss, notify, reason } from "./notice";
import { copyLink, share } from "./share";
import { type Draft, Drafts } from "./texts/drafts";
import { download, readFile } from "./texts/files";
import { readLink } from "./texts/link";
import type { Sheet } from "./texts/sheet";
import { Workbench } from "./workbench";

export class Desk {
  private readonly drafts: Drafts = new Drafts(() => listDrafts(this.drafts));
  private readonly workbench: Workbench;
  private examples: Example[] = [];

  constructor(module: WebAssembly.Module) {
    this.workbench = new Workbench(module, {
      onEdit: () => {
        this.drafts.save(this.workbench.sheet);
        selectExample(this.examples, undefined);
      },
      // Trying a goal or other rules on an example does not make a draft of it.
      onAdjust: () => {
        if (this.drafts.current) this.drafts.save(this.workbench.sheet);
        else this.drafts.show(this.workbench.sheet);
      },
    });
  }

  async start(): Promise<void> {
    const outcome = await this.workbench.engine.ask("examples", {});
    this.examples = [...(outcome.status === "replied" ? outcome.reply : []), ...blanks];
    listExamples(this.examples);
    this.listen();
    this.open(this.drafts.last() ?? this.firstExample());
    if ("message" in outcome) notify(`The examples could not be loaded. ${outcome.message}`);
    if (this.drafts.someUnreadable) {
      notify("A stored draft is damaged, or from a newer playground. It has been left as it is.");
    }
    await this.followLink().catch(complain);
  }

  private listen(): void {
    const examples = find("select", "examples");
    examples.addEventListener("change", () => this.open(this.examples[Number(examples.value)]));
    const drafts = find("select", "drafts");
    drafts.addEventListener("change", () => this.open(this.drafts.get(drafts.value)));

    const file = find("input", "file");
    onClick("open", () => file.click());
    file.addEventListener("change", async () => {
      const chosen = file.files?.[0];
      if (chosen) await readFile(chosen).then((sheet) => this.open(sheet), complain);
      // Otherwise choosing the same file again would be no change.
      file.value = "";
    });
    onClick("download", () => download(this.workbench.sheet));
    onClick("share", () => share(this.workbench.sheet).catch(complain));
    onClick("copy", copyLink);

    onClick("discard", () => find("dialog", "discard-dialog").showModal());
    onClick("confirm-discard", () => {
      this.drafts.discard();
      this.open(this.firstExample());
    });

    addEventListener("hashchange", () => this.followLink().catch(complain));
    addEventListener("beforeunload", (event) => {
      if (!this.drafts.allSaved) event.preventDefault();
    });
  }

  private firstExample(): Sheet {
    return this.examples[0] ?? blanks[0];
  }

  private open(opened: Draft | Sheet | undefined): void {
    if (!opened) return;
    const left = this.drafts.current;
    const isDraft = "key" in opened;
    if (left && !isDraft) notify(`Your edits to ${left.sheet.name} are kept under “Your drafts”.`);
    else dismiss();
    this.workbench.open(isDraft ? opened.sheet : opened);
    this.drafts.show(opened);
    selectExample(this.examples, isDraft ? undefined : opened);
  }

  private async followLink(): Promise<void> {
    const fragment = location.hash;
    if (fragment === "") return;
    this.open(await readLink(fragment));
    // A reload must bring back the text as it is edited, and not as it was sent.
    history.replaceState(null, "", location.pathname + location.search);
  }
}

function complain(error: unknown): void {
  notify(reason(error));
}
