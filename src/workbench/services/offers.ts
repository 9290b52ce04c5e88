/**
 * Where a command, a button or a panel applies. What does not apply is left out of the toolbar, the menus and the
 * palette. What applies, but cannot be done at this caret, is greyed out. A shortcut answers either way, with the reason.
 */
import { presentationOf } from "../../framework/index.ts";
import { rootElement } from "../../model/index.ts";
import { declaresTemplate } from "../../xml/index.ts";
import { entriesOf, ROOT } from "./files/folders.ts";
import { kindByName } from "./files/paths.ts";
import { roleIn } from "./tabs/sharing.ts";
import { editableOf, xmlSourceOf } from "./tabs/tab.ts";
import { projectRole } from "./team.ts";
import type { Workbench } from "./workbench.ts";

/** It is asked again after each key, so it must be quick. */
export type Offer = (wb: Workbench) => boolean;

/** The same commands, offered only where this holds too. */
export function offeredIf<Offered extends { readonly isOffered?: Offer }>(
  applies: Offer,
  ...commands: readonly Offered[]
): Offered[] {
  return commands.map((each) => ({
    ...each,
    isOffered: (wb: Workbench) => applies(wb) && each.isOffered?.(wb) !== false,
  }));
}

/** False once the project's folder is known to be empty. */
export const hasFiles: Offer = ({ folders, state }) => {
  const listing = folders.store.getState().listings.get(ROOT);
  return !listing || entriesOf(listing).length > 0 || state.tabs.length > 0;
};

export const hasTab: Offer = ({ activeTab }) => activeTab !== undefined;

/** A page, or any source text. */
export const hasText: Offer = ({ activeTab }) => editableOf(activeTab) !== undefined;

export const hasPage: Offer = ({ activeDocument }) => activeDocument !== undefined;

/** A page or its source. A file that is still being read counts, so that the window keeps its shape meanwhile. */
export const hasXml: Offer = ({ activeTab: tab }) =>
  tab?.content.kind === "loading"
    ? (kindByName(tab.path) ?? "xml") === "xml"
    : tab?.content.kind === "document" || xmlSourceOf(tab) !== undefined;

export const hasTemplate: Offer = ({ activeDocument: open }) =>
  !!open && declaresTemplate(rootElement(open.doc.root).tag);

/** A document of no known kind. One of a known kind is text. */
export const hasData: Offer = ({ activeDocument: open }) =>
  !!open && presentationOf(open.doc).stylesheet !== "framework";

export const hasMap: Offer = ({ activeDocument: open }) =>
  open?.doc.references.vocabulary.markup.map?.isMap(rootElement(open.doc.root)) ?? false;

/** Whether the person may change the front file, if only by suggestions. */
export const mayWrite: Offer = ({ activeDocument }) => roleIn(activeDocument?.doc) !== "reader";

/** Whether the person may make, move and publish the project's files. */
export const managesFiles = (): boolean => projectRole() === "admin" || projectRole() === "editor";
