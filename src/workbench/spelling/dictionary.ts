import { messageOf } from "../files/read-content.ts";
import { notify } from "../store.ts";
import type { DictionaryFiles, Question } from "./dictionary.worker.ts";

/** The search for corrections grows steeply with a word's length. */
const LONGEST_CORRECTED = 24;

/** A dictionary that is read when it is first asked. One that cannot be read says so once, and objects to nothing. */
export class Dictionary {
  private worker: Promise<Worker | undefined> | undefined;
  private readonly waiting: ((answer: string[]) => void)[] = [];
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    private readonly name: string,
    private readonly readFiles: () => Promise<DictionaryFiles>,
  ) {}

  async unknownAmong(words: readonly string[]): Promise<string[]> {
    const fresh = words.filter((word) => !this.verdicts.has(word));
    const unknown = new Set(fresh.length > 0 ? await this.ask({ unknownAmong: fresh }) : []);
    for (const word of fresh) this.verdicts.set(word, !unknown.has(word));
    return words.filter((word) => !this.verdicts.get(word));
  }

  async correctionsFor(word: string): Promise<string[]> {
    return word.length > LONGEST_CORRECTED ? [] : this.ask({ correctionsFor: word });
  }

  private async ask(question: Question): Promise<string[]> {
    const worker = await (this.worker ??= this.start().catch((error) => this.fail(messageOf(error))));
    if (!worker) return [];
    worker.postMessage(question);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private async start(): Promise<Worker> {
    const files = await this.readFiles();
    const worker = new Worker(new URL("./dictionary.worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => this.waiting.shift()!(data);
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      this.fail(event.message?.replace(/^Uncaught /, "") ?? "Its worker did not load.");
    };
    worker.postMessage(files);
    return worker;
  }

  private fail(reason: string): undefined {
    notify(`The dictionary \`${this.name}\` cannot be used. ${reason}`);
    this.worker = Promise.resolve(undefined);
    for (const resolve of this.waiting.splice(0)) resolve([]);
  }
}
