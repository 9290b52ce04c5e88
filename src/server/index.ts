/**
 * The server that gives the page a project's files. That of one person listens on loopback only, and every request
 * passes its guard first. A group of routes is one file and one line in the list in `app.ts`. The team server has the
 * same routes behind a guard of its own. It is in `team/`, which is imported only when it is started.
 */

export { builtPage, type PageHandler } from "./page.ts";
export { startServer } from "./server.ts";
