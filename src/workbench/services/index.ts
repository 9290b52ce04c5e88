/**
 * What a workbench does, apart from how it looks: its project's files, the tabs that edit them, the references
 * between them, preferences and commands. All state hangs on one `Workbench`, which functions take first, as `wb`.
 * Services know no feature by name. Where one needs a say, the `WorkbenchFeature` type has a hook for it.
 */
export { chooseStyle, setTagMode } from "./choices.ts";
export {
  actionEntry,
  addedEntries,
  availableCommands,
  command,
  commandEntries,
  commandEntry,
  commandSubmenu,
  documentCommand,
  editingCommand,
  insertionMenus,
  offeredActions,
  type WorkbenchCommand,
} from "./commands.ts";
export type { SlotName, WorkbenchFeature } from "./feature.ts";
export { editedBytesOf, loaderAsEdited } from "./files/as-edited.ts";
export { DiskFile } from "./files/disk-file.ts";
export { entriesOf, type Listing, ROOT } from "./files/folders.ts";
export {
  changeProject,
  checkMove,
  createFile,
  createFileWithFreeName,
  createFolder,
  followMove,
  saveFileAs,
  tabsWithin,
  trashFile,
} from "./files/operations.ts";
export {
  copyPathOf,
  extensionOf,
  folderOf,
  isMarkdown,
  isWithin,
  joinPath,
  kindByName,
  kindOf,
  movedPath,
  nameOf,
  pathIn,
  slugOf,
  stemRange,
} from "./files/paths.ts";
export { displayUrl } from "./files/project.ts";
export { checkDisk, outageStore, poll, watchDisk } from "./files/watch.ts";
export {
  useActiveDocument,
  usePendingValue,
  usePreference,
  useRevision,
  useWorkbench,
  useWorkbenchState,
} from "./hooks.ts";
export {
  FilePosition,
  goTo,
  goToElement,
  openOutside,
  openSource,
  placeHistory,
  positionOfCaret,
} from "./navigation.ts";
export { breadcrumbOf, offsetBeside, previewOf } from "./nodes.ts";
export {
  hasData,
  hasFiles,
  hasMap,
  hasPage,
  hasTab,
  hasTemplate,
  hasText,
  hasXml,
  managesFiles,
  mayWrite,
  type Offer,
  offeredIf,
} from "./offers.ts";
export {
  fetchBody,
  fetchedBodies,
  focusNextRegion,
  frontPanel,
  hasPanelsIn,
  isPanelShown,
  type PaneId,
  panelCommand,
  usePanels,
  type PanelDefinition,
  panelsIn,
  revealPanel,
  toggleCollapsed,
} from "./panels.ts";
export {
  CALLOUT_LABELS,
  type CalloutChoice,
  DEFAULTS,
  type Preferences,
  THEME_LABELS,
  THEMES,
  ZOOM_STEPS,
} from "./preferences.ts";
export {
  hasBeenChecked,
  indexOfProblemAt,
  nextProblem,
  type Problem,
  problemsOf,
  problemsWithin,
  selectProblem,
  useProblems,
} from "./problems.ts";
export {
  chooseConditions,
  chooseRoot,
  conditionSet,
  conditionSets,
  contextStore,
  filterUrls,
  followContext,
  placeInContext,
  profilingSettings,
  publicationOf,
} from "./references/context.ts";
export { ReadAhead } from "./references/cache.ts";
export { fileTitler, titleOf, wordingOf } from "./references/titles.ts";
export { type Hit, type Searchable, SearchableDocument, searchableOf, searchSource } from "./searchable.ts";
export type { OpenSource, SourceChange, SourceProblem } from "./source/open-source.ts";
export type { Page } from "./source/page.ts";
export { createWorkbench, openProjectOfPage, USES } from "./start.ts";
export {
  download,
  canonicalFileUrl,
  fileUrl,
  type FileVersion,
  type FolderEntry,
  isConflict,
  isUnreachable,
  pathOfUrl,
  type ProjectStorage,
  StorageError,
} from "./storage/storage.ts";
export { Stored, stringsIn } from "./stored.ts";
export { askTeam, noteRole, projectRole, TEAM_ROLE } from "./team.ts";
export { closeTabs, requestClose, requestCloseAll } from "./tabs/closing.ts";
export { type DocumentProps, OpenDocument } from "./tabs/open-document.ts";
export { faultOf, loadSourceEditor, parse, readingOf } from "./tabs/read-content.ts";
export { revisionsOf } from "./tabs/revision.ts";
export { downloadCopy, saveAllFiles, saveFile } from "./tabs/save.ts";
export { roleIn, type Sharing, sharingOf, sharings } from "./tabs/sharing.ts";
export {
  type FileText,
  fileTextOf,
  replaceText,
  savedVersionOf,
  showText,
  type TextVersion,
} from "./tabs/tab-text.ts";
export {
  documentOf,
  type DraftOffer,
  type Editable,
  editableOf,
  type Fault,
  holdsUnsavedWork,
  sharingOfTab,
  type Tab,
  type TabContent,
  textOf,
  type Unopened,
  xmlSourceOf,
} from "./tabs/tab.ts";
export {
  activateTab,
  closeTab,
  moveTab,
  openBehind,
  openFile,
  recentFileStore,
  reloadFile,
  reopenClosedTab,
  show,
  unsentWork,
} from "./tabs/tabs.ts";
export { frontDocument, trackedFiles, trackedLike } from "./tabs/tracking.ts";
export { asCode, askForTrust, askToTrust, isTrusted } from "./trust.ts";
export {
  activeDocument,
  activeTab,
  defineStore,
  perWorkbench,
  type Workbench,
  type WorkbenchState,
} from "./workbench.ts";
