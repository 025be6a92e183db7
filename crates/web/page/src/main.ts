import { Desk } from "./desk";
import { find, onClick } from "./dom";
import { compileEngine } from "./engine/client";
import { dismiss, notify, reason } from "./notice";
import { showVerdict } from "./panels/report";

onClick("dismiss", dismiss);
onClick("help", () => find("dialog", "help-dialog").showModal());

try {
  await new Desk(await compileEngine()).start();
} catch (error) {
  showVerdict("crashed");
  notify(
    `The engine could not be loaded (${reason(error)}). Your drafts are untouched: try reloading.`,
  );
}
