/**
 * Makes HTML of an assembled publication, as one page for the screen or for paper, or as a site.
 *
 * `readEdition` does all the reading: it assembles the text, styles it with the framework's print stylesheet, finds
 * its divisions, and gathers the files that go along. Each format then writes it, and reads no more.
 * Those with a folder of their own are imported when they are used. No
 * vocabulary is known here: the stylesheet's `-tw-` properties say what is a chapter, a title or a footnote.
 * Whatever cannot be published is noted at its place, and `problemsOf` lists it.
 */
export {
  type Deliverable,
  DeliverableError,
  deliverablesOf,
  OUTPUT_FOLDER,
  readProjectFile,
} from "./deliverables/index.ts";
export { type Edition, problemsOf, readEdition } from "./edition.ts";
export type { CommandJob, DeliverablesJob, FillJob, JobNews, PublishJob } from "./jobs.ts";
export { onePage } from "./one-page.ts";
export {
  type Bitmap,
  type Face,
  type Font,
  type FontFile,
  type FontRequest,
  isPaperSize,
  type PaperJob,
  type PaperSettings,
  type Picture,
  type Press,
  type Word,
} from "./paper.ts";
export type { Attachment } from "./attachments.ts";
export type { Site, SiteFile, SiteSettings } from "./site/index.ts";
export { EmbeddedFont } from "./pdf/fonts.ts";
