/**
 * The server of a team. It has the routes of the server for one person, and around them:
 *
 * - `database`: PGlite or PostgreSQL, the tables, and the backup
 * - `people`: invitations, sign-in, and who may use which route
 * - `reach`: which files each person gets through any route, and what they may write into them
 * - `documents`: the open documents with their logs, and the keeping of their files
 * - `sockets`: the connections of pages and programs
 *
 * A process keeps nothing that another needs, so any of them may take any request. Begin with `server.ts`.
 */
export { restoreBackup } from "./database/backup.ts";
export { openDatabase } from "./database/database.ts";
export { providerSettings } from "./people/provider.ts";
export { startTeamServer } from "./server.ts";
