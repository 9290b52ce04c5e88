/**
 * The local server that gives the page a project's files. It listens on loopback only, and every request passes the
 * guard first. A group of routes is one file and one line in the list in `server.ts`.
 */

export { builtPage, type PageHandler } from "./routes.ts";
export { startServer } from "./server.ts";
