/** How much markup the page shows, from most to least. Settings name a mode, and reading them must not load the editor. */
export const TAG_MODES = ["full-attributes", "full", "block", "inline", "partial", "none"] as const;
export type TagMode = (typeof TAG_MODES)[number];
