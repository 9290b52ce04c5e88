/** Conditional content: an element's profiling attributes, and the condition sets that documents are seen under. */
import { Filter } from "lucide-react";
import type { ReactNode } from "react";
import { useStore } from "zustand";
import type { ConditionSet, Vocabulary } from "../../../assembly/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import {
  chooseConditions,
  commandEntries,
  commandEntry,
  conditionSets,
  contextStore,
  documentCommand,
  editingCommand,
  goTo,
  hasData,
  hasPage,
  hasTemplate,
  managesFiles,
  offeredIf,
  projectRole,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { MenuButton, type MenuGroups, type PickerItem, showPicker } from "../../ui/index.ts";

function conditionMenu(wb: Workbench): MenuGroups {
  const description = contextStore(wb).getState().conditions?.name;
  return [
    commandEntries(wb, "conditions.edit", "conditions.show"),
    [commandEntry(wb, "conditions.choose", { description }), commandEntry(wb, "conditions.hide")],
    commandEntries(wb, "conditions.new", "conditions.editSet"),
  ];
}

function ConditionsButton(): ReactNode {
  const wb = useWorkbench();
  const conditions = useStore(contextStore(wb), (context) => context.conditions);
  const label = conditions ? `Conditions: ${conditions.name}` : "Conditions";
  // In data, and in a template, conditions are rare enough for the context menu.
  const isShown = useWorkbenchState(() => hasPage(wb) && (!!conditions || !(hasTemplate(wb) || hasData(wb))));
  return (
    isShown && (
      <MenuButton label={label} isPressed={conditions && true} groups={() => conditionMenu(wb)}>
        <Filter size={16} />
      </MenuButton>
    )
  );
}

function summaryOf({ rules }: ConditionSet): string {
  const said = (action: string, verb: string): string[] => {
    const names = rules
      .filter((rule) => rule.action === action)
      .map(({ attribute, value }) => value ?? `other ${attribute ?? "values"}`);
    return names.length > 0 ? [`${verb} ${names.join(", ")}`] : [];
  };
  return [...said("include", "keeps"), ...said("exclude", "excludes"), ...said("flag", "flags")].join("; ");
}

const itemForSet = (conditions: ConditionSet): PickerItem & { conditions: ConditionSet } => ({
  label: conditions.name,
  detail: summaryOf(conditions),
  conditions,
});

async function pickConditionSet(wb: Workbench, vocabulary: Vocabulary): Promise<void> {
  const none = { label: "No conditions", detail: "show everything", conditions: undefined };
  const items = conditionSets(wb, vocabulary).then((sets) => [none, ...sets.map(itemForSet)]);
  const chosen = await showPicker(wb, { title: "Choose a condition set", items });
  if (chosen) chooseConditions(wb, { conditions: chosen.conditions });
}

/** A set that has a filter file is edited in that file. */
async function pickSetToEdit(wb: Workbench, doc: TagwrightDocument): Promise<Outcome> {
  const items = conditionSets(wb, doc.references.vocabulary).then((sets) => [
    ...sets.map(itemForSet),
    { label: "New condition set…", conditions: undefined },
  ]);
  const chosen = await showPicker(wb, { title: "Edit a condition set", items });
  const url = chosen?.conditions?.url;
  return url ? goTo(wb, { url }) : chosen && (await dialogs()).editSet(wb, doc, chosen.conditions);
}

const dialogs = (): Promise<typeof import("./dialogs.tsx")> => import("./dialogs.tsx");

function toggle(id: string, label: string, name: "showsProfiling" | "hidesExcluded"): WorkbenchCommand {
  const isActive = (wb: Workbench): boolean => contextStore(wb).getState()[name] === true;
  return {
    id,
    label,
    isActive,
    isOffered: hasPage,
    run: (wb) => chooseConditions(wb, { [name]: !isActive(wb) }),
  };
}

export const feature: WorkbenchFeature = {
  name: "The Conditions menu",
  commands: [
    editingCommand("conditions.edit", "Edit the profiling attributes…", async (wb, { doc }) =>
      (await dialogs()).editProfiling(wb, doc),
    ),
    documentCommand("conditions.choose", "Choose a condition set…", (wb, { doc }) =>
      pickConditionSet(wb, doc.references.vocabulary),
    ),
    ...offeredIf(
      () => projectRole() === "admin",
      documentCommand("conditions.new", "New condition set…", async (wb, { doc }) =>
        (await dialogs()).editSet(wb, doc),
      ),
    ),
    ...offeredIf(
      managesFiles,
      documentCommand("conditions.editSet", "Edit a condition set…", (wb, { doc }) => pickSetToEdit(wb, doc)),
    ),
    toggle("conditions.show", "Show profiling attributes", "showsProfiling"),
    toggle("conditions.hide", "Hide excluded content", "hidesExcluded"),
  ],
  menus: { "page.submenus": (wb) => [{ label: "Conditions", groups: () => conditionMenu(wb) }] },
  slots: { "toolbar.insert": ConditionsButton },
};
