/** A series of requests of which only the latest is wanted. */
export class Latest {
  private controller = new AbortController();

  /** Gives up the request before, and returns the signal for the next. */
  next(): AbortSignal {
    this.cancel();
    this.controller = new AbortController();
    return this.controller.signal;
  }

  cancel(): void {
    this.controller.abort();
  }
}
