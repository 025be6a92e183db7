// The page's side of a worker: queues requests, gives up on them, and replaces a spoilt worker.

import binary from "../../engine/treize_web_bg.wasm?url";
import type { FromWorker, Questions, ToWorker } from "./protocol";

/** `reply`, or why there is none. A request is `dropped` when its asker no longer wants it. */
export type Outcome<Reply> =
  | { status: "replied"; reply: Reply }
  | { status: "stopped" | "crashed"; message: string }
  | { status: "dropped" };

type Job = { request: string; signal?: AbortSignal; settle: (outcome: Outcome<string>) => void };

/** Milliseconds that an unwanted request may go on, since ending its worker loses the caches. */
const grace = 750;

const tooDeep =
  "This is nested too deeply for a browser, whose stack is small. " +
  "Download the text and use the installed program, treize.";

export async function compileEngine(): Promise<WebAssembly.Module> {
  const response = await fetch(binary);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Compiling the stream would need the server to know WebAssembly's media type.
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  /** Started when it is first needed, so a request that crashes cannot cause a loop. */
  private worker?: Worker;
  private running?: Job;
  private waiting: Job[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onBusy?: (busy: boolean) => void,
  ) {}

  async ask<Name extends keyof Questions>(
    ask: Name,
    given: Questions[Name]["given"],
    signal?: AbortSignal,
  ): Promise<Outcome<Questions[Name]["reply"]>> {
    const outcome = await new Promise<Outcome<string>>((settle) => {
      const job = { request: JSON.stringify({ ask, ...given }, wellFormed), signal, settle };
      signal?.addEventListener("abort", () => this.drop(job));
      this.waiting.push(job);
      this.advance();
    });
    if (signal?.aborted) return { status: "dropped" };
    if (outcome.status !== "replied") return outcome;
    return { status: "replied", reply: JSON.parse(outcome.reply) };
  }

  /** Ends the request that is running, and those that wait. */
  stop(): void {
    const stopped = { status: "stopped", message: "Stopped at your request." } as const;
    for (const job of this.waiting.splice(0)) job.settle(stopped);
    if (this.running) this.abandon(stopped);
  }

  private drop(job: Job): void {
    job.settle({ status: "dropped" });
    if (this.running !== job) return;
    setTimeout(() => {
      if (this.running === job) this.abandon({ status: "dropped" });
    }, grace);
  }

  private advance(): void {
    if (this.running) return;
    this.waiting = this.waiting.filter((job) => !job.signal?.aborted);
    this.running = this.waiting.shift();
    this.onBusy?.(this.running !== undefined);
    if (!this.running) return;
    this.worker ??= this.start();
    const message: ToWorker = { module: this.module, request: this.running.request };
    this.worker.postMessage(message);
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      if (this.worker !== worker) return;
      if ("reply" in data) this.finish({ status: "replied", reply: data.reply });
      else this.abandon({ status: "crashed", message: data.tooDeep ? tooDeep : crash(data.crash) });
    });
    worker.addEventListener("error", (event) => {
      if (this.worker !== worker) return;
      this.abandon({ status: "crashed", message: crash(event.message ?? "it did not load") });
    });
    return worker;
  }

  private abandon(outcome: Outcome<string>): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.finish(outcome);
  }

  private finish(outcome: Outcome<string>): void {
    this.running?.settle(outcome);
    this.running = undefined;
    this.advance();
  }
}

function crash(cause: string): string {
  return `The engine crashed (${cause}). It restarts by itself, and your text is unharmed.`;
}

/** Rust's strings cannot hold half of a surrogate pair. Its replacement is as long. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}
