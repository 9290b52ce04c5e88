import { type Ask, type Outcome, outcomeOf, type Question, refuse } from "../../edit/index.ts";

/** Thrown through an action that cannot go on until the writer has answered. */
class Unanswered extends Error {}

/** Thrown through an action that cannot go on until some work is done. */
class Unready extends Error {
  constructor(readonly work: Promise<unknown>) {
    super();
  }
}

/**
 * The questions of one run of an action. Which there are shows only as it runs, so it runs until it meets
 * some, is taken back, and runs again with the answers. The document is never left half changed meanwhile.
 */
export class Interview {
  private readonly answers: Map<string, string>;
  private readonly ids = new Map<string, string>();
  private readonly prepared = new Map<object, unknown>();
  private open: Question[] = [];

  /** `given` are answers by the question's message or id. With no `ask`, the others take their defaults. */
  constructor(
    private readonly title: string,
    private readonly ask: Ask | undefined,
    given: Readonly<Record<string, unknown>> = {},
  ) {
    this.answers = new Map(Object.entries(given).map(([key, value]) => [key, String(value)]));
  }

  /** Resolves to nothing if the writer cancels. It is a promise only if something had to be waited for. */
  conduct(attempt: () => void): Outcome | Promise<Outcome> {
    try {
      return outcomeOf(attempt);
    } catch (error) {
      if (error instanceof Unready)
        return error.work.then(
          () => this.conduct(attempt),
          (failure) =>
            outcomeOf(() => {
              throw failure;
            }),
        );
      if (!(error instanceof Unanswered)) throw error;
    }
    const questions = this.open;
    this.open = [];
    return this.ask!(this.title, questions).then((answers) => {
      questions.forEach(({ message }, index) => this.answers.set(message, answers?.[index] ?? ""));
      return answers && this.conduct(attempt);
    });
  }

  /** Until `requireAnswers` has passed, the result may be only the default. */
  answer(question: Question, id: string | undefined): string {
    const { message, defaultValue } = question;
    const known = this.answers.get(message) ?? (id && this.answers.get(id));
    if (known === undefined && this.ask && !this.open.some((each) => each.message === message))
      this.open.push(question);
    const answer = known ?? defaultValue ?? (this.ask ? "" : refuse(`“${message}” needs an answer.`));
    if (id) this.ids.set(id, answer);
    return answer;
  }

  /** The result of work that takes time. As with a question, the action is taken back, and runs again when it is there. */
  awaited<Result>(key: object, work: () => Promise<Result>): Result {
    if (!this.prepared.has(key)) throw new Unready(work().then((result) => this.prepared.set(key, result)));
    return this.prepared.get(key) as Result;
  }

  answerWithId(id: string): string | undefined {
    return this.ids.get(id);
  }

  get isWaiting(): boolean {
    return this.open.length > 0;
  }

  requireAnswers(): void {
    if (this.isWaiting) throw new Unanswered();
  }
}
