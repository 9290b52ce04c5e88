/** The commands that `tagwright.json` names. They come with a project, so the writer sees each before it first runs. */
import { askChoice } from "../controls/index.ts";
import { readProject } from "../files/project.ts";
import { isTrusted, trust } from "../trust.ts";

export async function mayRun(name: string, command: readonly string[]): Promise<boolean> {
  const key = JSON.stringify([(await readProject()).id, ...command]);
  if (isTrusted(key)) return true;
  const words = command.map((word) => `\`${JSON.stringify(word).replaceAll("`", "\\u0060")}\``).join(" ");
  const choice = await askChoice({
    title: `Trust the command “${name}”?`,
    message: `It runs ${words} on this computer, with all your rights. You will be asked again if it changes.`,
    choices: [{ id: "yes", label: "Trust and run", tone: "danger" }],
  });
  if (choice) trust(key);
  return choice !== undefined;
}
