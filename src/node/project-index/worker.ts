/** The script of the thread that keeps a project's index. */
import { answerRequests, type Port, ProjectIndex } from "../../project-index/index.ts";
import { diskHost } from "./disk-host.ts";

const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");

const port: Port = {
  post: (message) => parentPort!.postMessage(message),
  listen: (listener) => parentPort!.on("message", listener as (message: unknown) => void),
};

answerRequests(port, new ProjectIndex(diskHost(workerData.root, workerData.cacheFile)));
