export { type Edition, problemsOf, readEdition } from "./edition.ts";
export type { CommandJob, JobNews, PublishJob } from "./jobs.ts";
export type { PublishOptions } from "./manuscript.ts";
export { isPaperSize, onePage, type Paper } from "./one-page.ts";
export { siteOf } from "./site.ts";
