/** Work that a process does again and again for as long as it runs. */
import { setTimeout as pause } from "node:timers/promises";

export class Chores {
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>[] = [];

  constructor(private readonly onError: (error: unknown) => void) {}

  /** The pause is counted from the end of a run, so runs never pile up. One that fails does not stop the next. */
  every(pauseMs: number, work: () => unknown): void {
    const { signal } = this.stopping;
    const run = async (): Promise<void> => {
      while (await pause(pauseMs, true, { signal }).catch(() => false)) {
        try {
          await work();
        } catch (error) {
          this.onError(error);
        }
      }
    };
    this.running.push(run());
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running);
  }
}
