/** A project's catalogs and framework paths lead outside its folder only once the writer has agreed. */
import { askChoice } from "./controls/index.ts";
import { projectStorage, readProject } from "./files/project.ts";
import { isTrusted, trust } from "./trust.ts";

/** The answer is kept for these very places, so a project that comes to name another is asked about again. */
export async function askForTrust(): Promise<void> {
  const { id, name, withheld } = await readProject();
  if (!withheld) return;
  const key = JSON.stringify([id, { withheld }]);
  if (!isTrusted(key)) {
    const places = withheld.map(
      (path) => `\`${JSON.stringify(path).slice(1, -1).replaceAll("`", "\\u0060")}\``,
    );
    const choice = await askChoice({
      title: `Trust the project “${name}”?`,
      message: `Its settings lead outside its folder, to ${places.join(", ")}. If you trust it, its documents can show and publish what is there.`,
      choices: [{ id: "yes", label: "Trust", tone: "danger" }],
    });
    if (!choice) return;
    trust(key);
  }
  await (await projectStorage()).trust?.(withheld);
  // What is open was read without those catalogs and frameworks.
  location.reload();
}
