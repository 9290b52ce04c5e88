// The real server, guards included, with Vite's hot-reloading page in place of the built one.
import { prepareSample } from "./sample.js";
import { CHECKOUT, installDependencies } from "./tools.js";

installDependencies();
const { createServer } = await import("vite");

function page(request, reply) {
  reply.hijack();
  vite.middlewares(request.raw, reply.raw);
}

const vite = await createServer({
  root: CHECKOUT,
  server: { middlewareMode: true, host: "127.0.0.1", hmr: { host: "127.0.0.1" } },
});
const { runCommand } = await vite.ssrLoadModule("/src/cli/index.ts");

process.chdir(process.env.INIT_CWD ?? ".");
await runCommand(process.argv.slice(2), { page, defaultPath: prepareSample() });
if (process.exitCode !== undefined) await vite.close();
