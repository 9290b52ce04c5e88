/** Special characters and entities, to look up and insert. */
import { type ReactNode, useMemo } from "react";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { byName, type Named, ranked } from "../../../features/completion/index.ts";
import type { Dtd } from "../../../xml/index.ts";
import {
  type DocumentProps,
  editingCommand,
  hasXml,
  mayWrite,
  revealPanel,
  useWorkbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { InsertList } from "../../ui/index.ts";

const PREDEFINED = { amp: "&", apos: "'", gt: ">", lt: "<", quot: '"' };

/** The document's own come first, since its DTD may declare a thousand characters. */
function entitiesOf({ entities }: Dtd): Named[] {
  const declared = [...entities.values()]
    .filter(({ name, notation }) => !notation && !Object.hasOwn(PREDEFINED, name))
    .sort((a, b) => Number(a.isExternalMarkup) - Number(b.isExternalMarkup) || byName(a, b))
    .map(({ name, value, systemId }) => ({ name, description: value ?? `From ${systemId}` }));
  return [...declared, ...Object.entries(PREDEFINED).map(([name, description]) => ({ name, description }))];
}

/** In its own DOCTYPE. A standard DTD's are only characters, or for its own use. */
const declaresEntities = (doc: TagwrightDocument | undefined): boolean =>
  !!doc && [...doc.editor.context.dtd.entities.values()].some(({ isExternalMarkup }) => !isExternalMarkup);

function Entities({ doc }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const entities = useMemo(() => entitiesOf(doc.editor.context.dtd), [doc]);
  async function insert({ name }: Named): Promise<boolean> {
    const refusal = await doc.run("entity.insert", { name });
    wb.notify(refusal);
    return !refusal;
  }
  return (
    <div className="panel-view">
      <InsertList
        label="Declared entities"
        filterLabel="Filter entities"
        matching={(filter) => ranked(entities, filter)}
        noteFor={(shown) => shown.length === 0 && "No entity matches."}
        insert={insert}
        buttonFor={() => ({ label: "Insert" })}
      />
    </div>
  );
}

const EntitiesPanel = forDocument(Entities, "Open a document to see its entities.");

export const feature: WorkbenchFeature = {
  name: "The Entities panel",
  commands: [
    editingCommand(
      "character.insert",
      "Insert special character…",
      async (wb, { doc }) => (await import("./characters.tsx")).pickCharacter(wb, doc),
      "Mod+Alt+Shift+U",
    ),
    editingCommand("entity.insert", "Insert entity…", (wb) => revealPanel(wb, "entities", { focus: true })),
  ],
  panels: [
    {
      id: "entities",
      title: "Entities",
      pane: "elements",
      isOffered: (wb) => hasXml(wb) && mayWrite(wb),
      isSpare: (wb) => !declaresEntities(wb.activeDocument?.doc),
      Body: EntitiesPanel,
    },
  ],
};
