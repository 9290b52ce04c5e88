/** Runs a regular expression where it can be stopped. It reports `false` while it works, and `true` when done. */
const REPORT_INTERVAL_MS = 200;

addEventListener("message", ({ data }: MessageEvent<{ expression: RegExp; texts: string[] }>) => {
  let reportedAt = -Infinity;
  for (const text of data.texts) {
    if (performance.now() - reportedAt > REPORT_INTERVAL_MS) {
      postMessage(false);
      reportedAt = performance.now();
    }
    text.match(data.expression);
  }
  postMessage(true);
});
