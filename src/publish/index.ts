export { type Manuscript, type PublishOptions, readManuscript } from "./manuscript.ts";
export { isPaperSize, onePage, type Paper } from "./one-page.ts";
export { problemsOf } from "./omissions.ts";
export { siteFiles } from "./site.ts";
export type { CommandJob, JobNews, PublishJob } from "./jobs.ts";
