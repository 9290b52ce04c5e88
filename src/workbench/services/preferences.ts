import { TAG_MODES, type TagMode } from "../../edit/index.ts";
import { Stored } from "./stored.ts";

export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

export const THEME_LABELS: Record<Theme, string> = {
  system: "Same as the system",
  light: "Light",
  dark: "Dark",
};

export const CALLOUT_LABELS = { all: "Comments and changes", comments: "Comments only", none: "None" };
export type CalloutChoice = keyof typeof CALLOUT_LABELS;

export const ZOOM_STEPS = [50, 67, 80, 90, 100, 110, 125, 150, 175, 200, 250];

export interface Preferences {
  readonly theme: Theme;
  /** Of the document alone, in percent. */
  readonly zoom: number;
  readonly tagMode: TagMode;
  readonly schemaAware: boolean;
  readonly enterOpensCompletion: boolean;
  readonly positionTooltip: boolean;
  readonly drafts: boolean;
  readonly spelling: boolean;
  /** The name on changes and comments. With "" it is the one that the project gives. */
  readonly author: string;
  readonly callouts: CalloutChoice;
  /** The last one used, as decimal `R,G,B`. */
  readonly highlightColour: string;
  /** By pane id, in pixels. A pane that was never resized has no entry. */
  readonly paneSizes: Readonly<Record<string, number>>;
  /** By pane id. A pane that was never toggled has no entry. */
  readonly collapsed: Readonly<Record<string, boolean>>;
  /** By pane id, the panel whose tab was chosen last. */
  readonly frontPanels: Readonly<Record<string, string>>;
}

export const DEFAULTS: Preferences = {
  theme: "system",
  zoom: 100,
  tagMode: "partial",
  schemaAware: true,
  enterOpensCompletion: false,
  positionTooltip: true,
  drafts: true,
  spelling: true,
  author: "",
  callouts: "all",
  highlightColour: "255,255,0",
  paneSizes: {},
  collapsed: {},
  frontPanels: {},
};

const stored = new Stored("tagwright.preferences", 1);

type Check = (value: unknown) => boolean;

const isBoolean: Check = (value) => typeof value === "boolean";
const isSize: Check = (value) => typeof value === "number" && value > 0;
const isOneOf = (values: readonly unknown[]): Check => {
  return (value) => values.includes(value);
};
const isRecordOf = (check: Check): Check => {
  return (value) => typeof value === "object" && value !== null && Object.values(value).every(check);
};

const CHECKS: Record<keyof Preferences, Check> = {
  theme: isOneOf(THEMES),
  zoom: isOneOf(ZOOM_STEPS),
  tagMode: isOneOf(TAG_MODES),
  schemaAware: isBoolean,
  enterOpensCompletion: isBoolean,
  positionTooltip: isBoolean,
  drafts: isBoolean,
  spelling: isBoolean,
  author: (value) => typeof value === "string",
  callouts: isOneOf(Object.keys(CALLOUT_LABELS)),
  highlightColour: (value) => typeof value === "string" && /^\d{1,3}(,\d{1,3}){2}$/.test(value),
  paneSizes: isRecordOf(isSize),
  collapsed: isRecordOf(isBoolean),
  frontPanels: isRecordOf((value) => typeof value === "string"),
};

/** A value that is missing, damaged or of another version gives way to its default. */
export function loadPreferences(): Preferences {
  const chosen = Object(stored.read().preferences);
  const valid = Object.entries(CHECKS).filter(([name, check]) => check(chosen[name]));
  return { ...DEFAULTS, ...Object.fromEntries(valid.map(([name]) => [name, chosen[name]])) };
}

/** Only what the writer has chosen is stored, so the rest follows the defaults of later releases. */
export function storePreferences(changes: Partial<Preferences>): void {
  stored.update({ preferences: { ...Object(stored.read().preferences), ...changes } });
}
