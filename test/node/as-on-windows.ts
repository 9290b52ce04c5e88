/**
 * Node's modules as they are on Windows, over a folder of this system: `C:\a` is `C:/a` in it, and `\\server\a` is
 * `UNC/server/a`. Paths and URLs are worked out by Node's own code for Windows.
 */
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const [{ win32 }, url] = [require("node:path"), require("node:url")];

export const machine = { disk: "", cwd: "C:\\", serversAsked: new Set() };

const resolve = (...paths) => win32.resolve(machine.cwd, ...paths);

function onDisk(path) {
  const [, server] = /^\\\\([^\\]+)/.exec(resolve(path)) ?? [];
  if (server) machine.serversAsked.add(server);
  return `${machine.disk}/${resolve(path).replace(/^\\\\/, "UNC/").replaceAll("\\", "/")}`;
}

const withSlashes = (text) =>
  text.replaceAll(`${machine.disk}/UNC/`, "//").replaceAll(`${machine.disk}/`, "");
const fromDisk = (path) => win32.normalize(withSlashes(`${path}`.replace(/:$/, ":/")));

export const pathModule = () => ({
  ...win32,
  resolve,
  relative: (from, to) => win32.relative(resolve(from), resolve(to)),
});

export const urlModule = () => ({
  fileURLToPath: (address) => url.fileURLToPath(address, { windows: true }),
  pathToFileURL: (path) =>
    url.pathToFileURL(resolve(path).replace(/\\?$/, /[/\\]$/.test(path) ? "\\" : "$&"), { windows: true }),
});

/** For `node:fs` and `node:fs/promises`. The program's own files, such as its fonts, are where they are. */
export function fileModule(name) {
  const wrap = (call, key) => {
    const paths = /^(rename|link|copyFile)/.test(key) ? 2 : 1;
    const isProjects = (path, index) =>
      index < paths && typeof path === "string" && !/^$|node_modules/.test(path);
    return (...args) => {
      const result = call(...args.map((each, index) => (isProjects(each, index) ? onDisk(each) : each)));
      return /^(realpath|readlink)/.test(key) ? (result.then?.(fromDisk) ?? fromDisk(result)) : result;
    };
  };
  const entries = Object.entries(require(name)).map(([key, value]) => [
    key,
    typeof value === "function" && /^[a-z]/.test(key)
      ? Object.assign(wrap(value, key), value.native && { native: wrap(value.native, key) })
      : value,
  ]);
  return Object.fromEntries(entries);
}

/** Git for Windows prints paths with forward slashes. */
export function processModule() {
  const { execFile, ...rest } = require("node:child_process");
  return {
    ...rest,
    execFile: (program, args, options, done) =>
      execFile(program, args, { ...options, cwd: onDisk(options.cwd) }, (error, output, complaint) =>
        done(error, Buffer.from(withSlashes(String(output))), complaint),
      ),
  };
}
