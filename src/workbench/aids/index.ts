import { commandEntry, registerMenuGroup } from "../context-menu/index.ts";

export function registerEditingAids(): void {
  registerMenuGroup("element", () => ["completion", "attributes", "rename"].map((id) => commandEntry(id)));
}
