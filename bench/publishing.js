// Contenders that run `tagwright publish` as a whole process.
import { execFile } from "node:child_process";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { repeating } from "./contest.js";
import { COMMAND } from "./lab.js";
import { generatedMap } from "./maps.js";

const PRINT_PEAK =
  "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

/** `measure` is `time`, in milliseconds, or `memory`, the peak of our own process in megabytes. */
export function publishing({ label, path }, output, measure) {
  return repeating(label, async () => {
    const map = await path();
    const flags = ["--to", output.endsWith(".pdf") ? "pdf" : "html", "-o", join(dirname(map), output)];
    const start = performance.now();
    const command = ["--import", PRINT_PEAK, COMMAND, "publish", map, ...flags];
    const { stdout } = await promisify(execFile)(process.execPath, command);
    return measure === "time" ? performance.now() - start : Number(stdout) / 1024;
  });
}

/** A row that holds ten times the topics to twelve times the cost. */
export const growthRow = (title, output, measure) => ({
  title: `${title}, at ten times the topics`,
  unit: measure === "time" ? "ms" : "MB",
  shapes: [],
  mostRounds: output.endsWith(".pdf") ? 1 : 3,
  contenders: () => ({
    large: publishing(generatedMap(3000), output, measure),
    small: publishing(generatedMap(300), output, measure),
  }),
  targets: [{ of: "large", against: "small", within: 12 }],
});
