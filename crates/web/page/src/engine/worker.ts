// Runs the engine off the page's thread, a request at a time.

import instantiate, { Playground } from "../../engine/treize_web.js";
import type { FromWorker, ToWorker } from "./protocol";

let playground: Playground | undefined;

async function answer({ module, request }: ToWorker): Promise<FromWorker> {
  try {
    if (!playground) {
      await instantiate({ module_or_path: module });
      playground = new Playground();
    }
    return { reply: playground.answer(request) };
  } catch (error) {
    // Browsers name an overflow of their stack differently.
    const crash = String(error);
    return { crash, tooDeep: /call stack|too much recursion/i.test(crash) };
  }
}

addEventListener("message", async (event: MessageEvent<ToWorker>) => {
  postMessage(await answer(event.data));
});
