const MEGABYTE = 1024 * 1024;

/** A document is untrusted: past these it is refused, before it can exhaust memory or the stack. */
export const LIMITS = {
  fileBytes: 100 * MEGABYTE,
  /** Elements inside one another; also groups in a content model. */
  nesting: 500,
  entityDepth: 40,
  /** Characters of replacement text in one document. */
  entityExpansion: 50 * MEGABYTE,
  /** Tags and references that entities add by being used more than once. Each costs far more than its text. */
  entityMarkup: 500_000,
} as const;

export const REFUSALS: Record<keyof typeof LIMITS, string> = {
  fileBytes: `The file is larger than the file size limit of ${LIMITS.fileBytes / MEGABYTE} MB.`,
  nesting: `The markup goes deeper than the nesting limit of ${LIMITS.nesting} levels.`,
  entityDepth: `Entities refer to one another past the entity depth limit of ${LIMITS.entityDepth} levels.`,
  entityExpansion: `Entities would grow past the entity expansion limit of ${LIMITS.entityExpansion / MEGABYTE} MB.`,
  entityMarkup: `Entities would multiply past the limit of ${LIMITS.entityMarkup / 1000},000 tags and references.`,
};
