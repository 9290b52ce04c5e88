export { type Close, Dialog, DialogButtons, showDialog } from "./dialog.tsx";
export { CheckField, SelectField, TextField } from "./fields.tsx";
export { type PickerItem, showPicker } from "./picker.tsx";
export { askChoice, askText, useAttempt } from "./questions.tsx";
