/** The two ends of the line to an index that runs in a worker, of Node or of a browser. */
import type { ProjectIndex } from "./project-index.ts";
import type { Answered, Question } from "./questions.ts";

/** With no question, the index is to be stored. */
interface Request {
  readonly id: number;
  readonly paths: readonly string[];
  readonly question?: Question;
}

/** The answers travel as JSON, which is several times quicker than cloning so many small objects. */
interface Reply {
  readonly id: number;
  readonly json?: string;
}

export interface Port {
  post(message: unknown): void;
  listen(listener: (message: never) => void): void;
}

export function answerRequests(port: Port, index: ProjectIndex): void {
  port.listen(async ({ id, paths, question }: Request) => {
    const answers = await (question ? index.ask(paths, question) : index.store()).catch(() => undefined);
    port.post({ id, json: JSON.stringify(answers) } satisfies Reply);
  });
}

export class IndexClient {
  private port: Port | undefined;
  private readonly waiting = new Map<number, (json?: string) => void>();
  private count = 0;

  /** `start` makes the worker when it is first needed, and again after `onEnd` has told of its failure. */
  constructor(private readonly start: (onEnd: () => void) => Port) {}

  /**
   * The files, and an answer for each. The worker loads its cache while they are listed. If it fails, it cannot
   * tell anything.
   */
  async ask(listing: Promise<string[]>, question: Question): Promise<Answered> {
    this.connect();
    const paths = await listing;
    const json = await this.send(paths, question);
    return { paths, answers: json === undefined ? paths.map(() => null) : JSON.parse(json) };
  }

  async store(): Promise<void> {
    if (this.port) await this.send([]);
  }

  private connect(): Port {
    if (this.port) return this.port;
    const port = (this.port = this.start(() => {
      if (this.port !== port) return;
      this.port = undefined;
      for (const id of [...this.waiting.keys()]) this.hear({ id });
    }));
    port.listen((reply: Reply) => this.hear(reply));
    return port;
  }

  private send(paths: readonly string[], question?: Question): Promise<string | undefined> {
    const id = this.count++;
    this.connect().post({ id, paths, question } satisfies Request);
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  private hear({ id, json }: Reply): void {
    this.waiting.get(id)?.(json);
    this.waiting.delete(id);
  }
}
