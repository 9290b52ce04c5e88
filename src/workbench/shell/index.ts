/**
 * The window around the page: toolbar, tabs, panes and status bar. It draws what the features put into its
 * slots and panes, and names none of them. This index has the parts that features draw with.
 */
export { Banner, BannerButton, EditorArea } from "./editor-area.tsx";
export { FirstPage } from "./first-page.ts";
export { LastMessage } from "./frame.tsx";
export { AncestorPicker, FileIcon, FileMarks, PATH_TYPE, usePickedAncestor } from "./parts.tsx";
export { CaretPopup, openPageMenu } from "./popups.tsx";
export { forDocument, Slot } from "./slots.tsx";
export { drawWorkbench, startFeatures } from "./start.tsx";
export { CommandButton, CommandChoice, FocusEditorAfterwards, MenuChoice } from "./toolbar.tsx";
