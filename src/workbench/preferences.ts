import { TAG_MODES, type TagMode } from "../editing/index.ts";

export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

export interface Preferences {
  readonly theme: Theme;
  readonly tagMode: TagMode;
  readonly schemaAware: boolean;
  readonly enterOpensCompletion: boolean;
  /** By pane id, in pixels. A pane that was never resized has no entry. */
  readonly paneSizes: Readonly<Record<string, number>>;
  /** By pane id. A pane that was never toggled has no entry. */
  readonly collapsed: Readonly<Record<string, boolean>>;
  /** By pane id, the panel whose tab was chosen last. */
  readonly frontPanels: Readonly<Record<string, string>>;
}

const DEFAULTS: Preferences = {
  theme: "system",
  tagMode: "partial",
  schemaAware: true,
  enterOpensCompletion: false,
  paneSizes: {},
  collapsed: {},
  frontPanels: {},
};

const STORAGE_KEY = "tagwright.preferences";
const VERSION = 1;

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
  tagMode: isOneOf(TAG_MODES),
  schemaAware: isBoolean,
  enterOpensCompletion: isBoolean,
  paneSizes: isRecordOf(isSize),
  collapsed: isRecordOf(isBoolean),
  frontPanels: isRecordOf((value) => typeof value === "string"),
};

/** A value that is missing, damaged or of another version gives way to its default. */
export function loadPreferences(): Preferences {
  try {
    const { version, preferences } = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}");
    if (version !== VERSION) return DEFAULTS;
    const valid = Object.entries(CHECKS).filter(([name, check]) => check(preferences[name]));
    return { ...DEFAULTS, ...Object.fromEntries(valid.map(([name]) => [name, preferences[name]])) };
  } catch {
    return DEFAULTS;
  }
}

export function storePreferences(preferences: Preferences): void {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ version: VERSION, preferences }));
  } catch {
    // Storage is full or forbidden. The preferences still hold until the page closes.
  }
}
