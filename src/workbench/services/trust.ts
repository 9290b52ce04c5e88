/** Asking the writer before a project's programs run, or its settings lead outside its folder. */
import { askChoice, type ChoiceQuestion, type Host } from "../ui/index.ts";
import { Stored, stringsIn } from "./stored.ts";
import { askTeam, TEAM_ROLE } from "./team.ts";
import type { Workbench } from "./workbench.ts";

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

/**
 * A project's catalogs and framework paths lead outside its folder only once the writer has agreed. The answer
 * is kept for these very places, so a project that comes to name another is asked about again.
 */
export async function askForTrust(wb: Workbench): Promise<void> {
  const { id, name, withheld } = await wb.project.describe();
  if (!withheld) return;
  const places = withheld.map((path) => asCode(JSON.stringify(path).slice(1, -1)));
  const isAgreed = await askToTrust(wb, JSON.stringify([id, { withheld }]), {
    title: `Trust the project “${name}”?`,
    message: `Its settings lead outside its folder, to ${places.join(", ")}. If you trust it, its documents can show and publish what is there.`,
    choices: [{ id: "yes", label: "Trust", tone: "danger" }],
  });
  if (!isAgreed) return;
  await (await wb.project.storage).trust?.(withheld);
  // What is open was read without those catalogs and frameworks.
  location.reload();
}
