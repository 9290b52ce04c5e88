import { flushSync } from "react-dom";
import { Pattern } from "../../features/find/index.ts";
import type { Command } from "../commands.ts";
import { focusEditor } from "../files/tabs.ts";
import { activeTab } from "../store.ts";
import { textInquiry, xpathInquiry } from "./inquiries.ts";
import { step, useMatches } from "./matches.ts";
import { askActiveFile, askProject } from "./results.ts";
import { searchableOf } from "./searchable.ts";
import { activeQuery, type FindState, searchKey, useFind } from "./store.ts";

export const FIRST_FIELD_ID = "find-field";

/** A longer selection is not something that the writer means to look for. */
const LONGEST_SEED = 200;

function openBar(state: Partial<FindState>): void {
  flushSync(() => useFind.setState(state));
  const field = document.getElementById(FIRST_FIELD_ID) as HTMLInputElement;
  field.focus();
  field.select();
}

/** The selected text becomes the query, unless it is one of the query's own matches. */
function openFindBar(state: Partial<FindState>): void {
  const target = searchableOf(activeTab());
  const { query } = useFind.getState();
  const { from = 0, to = 0 } = target?.selection ?? {};
  const seed =
    target && to - from <= LONGEST_SEED && useMatches.getState().current < 0
      ? target.textIn({ from, to })
      : "";
  const text = query.regex ? Pattern.escape(seed) : seed;
  const isSeeded = seed.trim() && !seed.includes("\n") && !document.activeElement?.closest(".find-bar");
  openBar({ bar: "find", ...state, query: isSeeded ? { ...query, text } : query });
}

export function closeBar(): void {
  flushSync(() => useFind.setState({ bar: undefined }));
  focusEditor();
}

/** Lists every result of the bar that is open. */
export function listResults(): Promise<void> | undefined {
  const { bar, xpath, inProject, files } = useFind.getState();
  const query = activeQuery();
  if (!(bar === "xpath" ? xpath.trim() : query.text)) return undefined;
  const inquiry = bar === "xpath" ? xpathInquiry(xpath, !inProject) : textInquiry(query, searchKey());
  return inProject ? askProject(inquiry, files) : askActiveFile(inquiry);
}

const opening = (id: string, label: string, shortcut: string, state: Partial<FindState>): Command => ({
  id,
  label,
  shortcut,
  run: () => openFindBar(state),
});

/** With nothing to look for yet, the command opens the bar. */
const withQuery = (run: Command["run"]): Command["run"] => {
  return () => (useFind.getState().query.text ? run() : openFindBar({ inProject: false }));
};

export const FIND_COMMANDS: readonly Command[] = [
  opening("find", "Find", "Mod+F", { inProject: false, showsReplace: false }),
  opening("find.replace", "Find and replace", "Mod+H", { inProject: false, showsReplace: true }),
  opening("find.project", "Find in the project", "Mod+Shift+F", { inProject: true, showsReplace: false }),
  opening("find.replaceInProject", "Replace in the project", "Mod+Shift+H", {
    inProject: true,
    showsReplace: true,
  }),
  { id: "find.next", label: "Find next", shortcut: "F3", run: withQuery(() => step(1)) },
  { id: "find.previous", label: "Find previous", shortcut: "Shift+F3", run: withQuery(() => step(-1)) },
  {
    id: "find.xpath",
    label: "Run an XPath expression",
    shortcut: "Mod+Shift+X",
    run: () => openBar({ bar: "xpath" }),
  },
];
