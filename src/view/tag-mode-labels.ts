import type { TagMode } from "../edit/index.ts";

export const TAG_MODE_LABELS: Record<TagMode, string> = {
  "full-attributes": "Full Tags with Attributes",
  full: "Full Tags",
  block: "Block Tags",
  inline: "Inline Tags",
  partial: "Partial Tags",
  none: "No Tags",
};
