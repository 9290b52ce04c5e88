/** The versions that the server has kept of a file: what each changed, and going back to one. */
import { askTeam, editableOf, nameOf, sharingOf, TEAM_ROLE, type Workbench } from "../../services/index.ts";
import { showPicker } from "../../ui/index.ts";
import { loadVersions, showComparison } from "../compare/index.tsx";

interface Version {
  readonly number: number;
  readonly authors: readonly string[];
  readonly time: number;
}

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });

async function textOf(path: string, version: Version | undefined): Promise<string> {
  if (!version) return "";
  const response = await askTeam(
    "GET",
    `/api/history/version?${new URLSearchParams({ path, number: String(version.number) })}`,
  );
  return (await loadVersions()).readable(new Uint8Array(await response.arrayBuffer()));
}

export async function showVersions(wb: Workbench): Promise<string | void> {
  const tab = wb.activeTab;
  if (!tab || !editableOf(tab)) return "Open a file first.";
  const { path, content } = tab;
  if (content.kind === "document") await sharingOf(content.doc)?.flush();
  const versions: Version[] = await (
    await askTeam("GET", `/api/history?${new URLSearchParams({ path })}`)
  ).json();
  if (versions.length === 0) return `The server has kept no version of ${nameOf(path)}.`;
  const items = versions.map((version, index) => {
    const earlier = versions[index + 1];
    const label = version.authors.join(", ") || (earlier ? "A change on disk" : "As it was first opened");
    return { version, earlier, label, detail: when(version.time) };
  });
  const chosen = await showPicker(wb, { title: `Versions of ${nameOf(path)}`, items });
  if (!chosen) return;

  const { version, earlier = version, label, detail } = chosen;
  const [before, text] = await Promise.all([textOf(path, earlier), textOf(path, version)]);
  const mayRestore = (TEAM_ROLE === "admin" || TEAM_ROLE === "editor") && version !== versions[0];
  const choice = await showComparison(wb, {
    title: `${label}, ${detail}`,
    path,
    old: { label: "Before", text: before },
    current: { label, text },
    choices: mayRestore ? { restore: "Restore this version" } : undefined,
  });
  if (!choice) return;
  await askTeam("POST", "/api/history/restore", { path, number: version.number });
  return `Restored the version of ${detail} for everyone. What it replaced is among the versions.`;
}
