/** Small versioned records in the browser's local storage. */
import { askChoice, type ChoiceQuestion, type Host } from "../ui/index.ts";
import { askTeam, TEAM_ROLE } from "./team.ts";

export type StoredRecord = Readonly<Record<string, unknown>>;

export class Stored {
  constructor(
    private readonly key: string,
    private readonly version: number,
  ) {}

  /** Empty if the record is missing, damaged or of another version. Its values are not to be trusted. */
  read(): StoredRecord {
    const record = this.parse();
    return record.version === this.version ? record : {};
  }

  /** Keeps what other pages have stored meanwhile, and leaves the record of a later release alone. */
  update(changes: StoredRecord): void {
    if (Number(this.parse().version) > this.version) return;
    try {
      localStorage.setItem(this.key, JSON.stringify({ ...this.read(), ...changes, version: this.version }));
    } catch {
      // Storage is full or forbidden. The values still hold until the page closes.
    }
  }

  private parse(): StoredRecord {
    try {
      return Object(JSON.parse(localStorage.getItem(this.key) ?? "{}"));
    } catch {
      return {};
    }
  }
}

export const stringsIn = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];

/** The programs that the writer has agreed to run, each by a text that changes whenever the program does. */
const stored = new Stored("tagwright.trust", 1);

const digests = (): string[] => stringsIn(stored.read().digests);

export const isTrusted = (digest: string): boolean => !TEAM_ROLE && digests().includes(digest);

/** Asks only if the writer has not agreed to this very `key` before, and remembers a yes. */
export async function askToTrust(
  host: Host,
  key: string,
  question: ChoiceQuestion<"yes" | "no">,
): Promise<boolean> {
  if (TEAM_ROLE) return askTeamToTrust(host, key, question);
  if (isTrusted(key)) return true;
  const isAgreed = (await askChoice(host, question)) === "yes";
  if (isAgreed) stored.update({ digests: [...digests(), key] });
  return isAgreed;
}

/** In a team the answer is an administrator's, and holds for everyone. */
async function askTeamToTrust(
  host: Host,
  key: string,
  question: ChoiceQuestion<"yes" | "no">,
): Promise<boolean> {
  if ((await (await askTeam("POST", "/api/trusted/ask", { key })).json()).isTrusted) return true;
  if (TEAM_ROLE === "editor")
    void host.attempt(() => `${question.title} Only an administrator can say yes, and none has yet.`);
  const isAgreed = TEAM_ROLE === "admin" && (await askChoice(host, question)) === "yes";
  if (isAgreed) await askTeam("POST", "/api/trusted", { key });
  return isAgreed;
}

/** Text from a project as code in a message, which it cannot break out of. */
export const asCode = (text: string): string => `\`${text.replaceAll("`", "\\u0060")}\``;
