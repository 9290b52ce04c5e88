/** Everything that can be done just now: the workbench's commands and the front document's actions. */
import { allCommands, type Command } from "../commands.ts";
import { activeDocument } from "../store.ts";

export interface Entry extends Pick<Command, "id" | "label" | "run"> {
  readonly group: string;
  readonly shortcuts: readonly string[];
}

/** By id. The first that matches applies, and they are shown in this order. */
const GROUPS: readonly (readonly [name: string, ids: RegExp])[] = [
  ["Files", /^(save$|file\.)/],
  ["Find", /^(find|replace|xpath|search)/],
  ["Go to", /^(region|problem|go|navigat|bookmark|link\.follow|reference\.open)/],
  ["View", /^(tagMode|panel|zoom|view|fold|source|mode|theme|direction)/],
  ["Tables", /^table\./],
  ["Links, reuse and conditions", /^(link|key|reuse|paste|id|map|reference|publication|conditions)\./],
  ["Review", /^review\./],
  ["Help and settings", /^(palette|shortcuts|preferences)$/],
  ["Editing", /^(?!caret\.|select\.|delete\.)/],
  ["Caret and selection", /./],
];

const groupIndex = (id: string): number => GROUPS.findIndex(([, ids]) => ids.test(id));
const withoutDots = (label: string): string => label.replace(/…$/, "");

/** `includesIdle`: also the actions that have no use where the caret is. */
export function entries({ includesIdle = false } = {}): Entry[] {
  const doc = activeDocument()?.doc;
  const actions = [...(doc?.actions.values() ?? [])].filter(
    (action) => !action.needsArguments && (includesIdle || action.isOffered?.(doc!) !== false),
  );
  const commands = allCommands();
  // A command with an action's id or label is the same thing, and asks for what the action needs.
  const isTwin = (a: Pick<Entry, "id" | "label">, b: Pick<Entry, "id" | "label">): boolean =>
    a.id === b.id || withoutDots(a.label) === withoutDots(b.label);
  const all = [
    ...commands.map(({ shortcut, ...command }) => {
      const more = actions.find((action) => isTwin(action, command))?.shortcuts ?? [];
      return { ...command, shortcuts: [...new Set(shortcut ? [shortcut, ...more] : more)] };
    }),
    ...actions
      .filter((action) => !commands.some((command) => isTwin(action, command)))
      .map(({ id, label, shortcuts = [] }) => ({ id, label, shortcuts, run: () => doc!.run(id) })),
  ];
  return all
    .sort((a, b) => groupIndex(a.id) - groupIndex(b.id))
    .map((entry) => ({ ...entry, group: GROUPS[groupIndex(entry.id)]![0] }));
}
