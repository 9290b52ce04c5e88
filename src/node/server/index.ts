export { builtPage, type PageHandler } from "./page.ts";
export { type Server, type ServerOptions, startServer } from "./server.ts";
