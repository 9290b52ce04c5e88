/**
 * The controls that everything else is drawn with: dialogs, pickers, menus, lists, fields and buttons.
 * They know nothing of files or documents. The little that they need of the workbench is a `Host`.
 */
export { Hint, IconButton, PushButton, Shortcut } from "./buttons.tsx";
export { type Close, Dialog, DialogButtons, showDialog } from "./dialog.tsx";
export {
  CheckField,
  FilterField,
  PlainInput,
  type PlainInputProps,
  SelectField,
  TextArea,
  TextField,
} from "./fields.tsx";
export { type Attempted, type Host, HostContext, useHost } from "./host.ts";
export { formatShortcut, shortcutOf } from "./keys.ts";
export {
  ActionMenu,
  type MenuAction,
  MenuButton,
  type MenuEntry,
  type MenuGroups,
  type MenuRequest,
  type Submenu,
} from "./menu.tsx";
export { Alert, ErrorBoundary, Message, SeverityIcon } from "./messages.tsx";
export { mount } from "./mount.ts";
export {
  InsertList,
  OptionList,
  ResultList,
  ROW_HEIGHT,
  useHighlight,
  useVirtualRows,
} from "./option-list.tsx";
export { type PickerItem, showPicker } from "./picker.tsx";
export {
  askChoice,
  askQuestions,
  askText,
  type ChoiceQuestion,
  QuestionField,
  useAttempt,
} from "./questions.tsx";
export { type Growing, readingEach, useAwaited, useGrowing, useSlowFilter } from "./slow-lists.ts";
export { type RowDragging, type Side, Tree, TreeRow, type TreeRowProps } from "./tree.tsx";
export { counted, messageOf } from "./wording.ts";
