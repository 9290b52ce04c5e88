/** Asks the writer before a framework's code runs, and remembers a yes for as long as the code is the same. */
import type { FrameworkModule } from "../../framework/index.ts";
import { askChoice } from "../controls/index.ts";
import { displayUrl } from "../files/project.ts";
import { isTrusted, trust } from "../trust.ts";

/** A no, or a yes that could not be stored, holds until the page closes. */
const answers = new Map<string, Promise<boolean>>();

async function ask({ frameworkName, url, digest }: FrameworkModule): Promise<boolean> {
  const choice = await askChoice({
    title: `Trust the framework “${frameworkName}”?`,
    message: `It comes with a program, ${displayUrl(url)}, which could read and change every file of this project. Run it only if you know where it comes from. You will be asked again if it changes.`,
    choices: [
      { id: "no", label: "Open without it", tone: "primary" },
      { id: "yes", label: "Trust and run" },
    ],
  });
  if (choice === "yes") trust(digest);
  return choice === "yes";
}

export function trustsModule(module: FrameworkModule): boolean | Promise<boolean> {
  if (isTrusted(module.digest)) return true;
  if (!answers.has(module.digest)) answers.set(module.digest, ask(module));
  return answers.get(module.digest)!;
}
