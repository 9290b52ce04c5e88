import { setTimeout as sleep } from "node:timers/promises";
import { browser, browserAtRest, settings } from "./lab.js";

const LONGEST_WAIT_MS = 600_000;
/** A writer's pace, uneven so that keys also land in the middle of whatever a pause sets off. */
const PAUSES_MS = [70, 130, 90, 160, 60, 220, 110];

/** Runs in the page. A message that is posted in an animation frame arrives once that frame is painted. */
function installClock() {
  window.nextFrame = () =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        port2.postMessage(null);
      }),
    );
  window.frameWhen = async (isDone) => {
    for (;;) {
      const time = await nextFrame();
      if (isDone()) return time;
    }
  };
  window.isKeyDone = () => true;
  const startClock = ({ key, timeStamp }) => {
    if (!/^(Control|Meta|Shift|Alt)$/.test(key))
      window.lastKey = frameWhen(window.isKeyDone).then((end) => ({ start: timeStamp, end }));
  };
  addEventListener("keydown", startClock, { capture: true });
}

/** A page in a browser profile of its own, with nothing cached. Every time ends at a painted frame. */
export class TimedPage {
  #pauses = 0;

  static async create() {
    const page = await (await browser()).newPage({ viewport: { width: 1400, height: 900 } });
    page.setDefaultTimeout(LONGEST_WAIT_MS);
    await page.addInitScript(installClock);
    const session = await page.context().newCDPSession(page);
    if (settings.countsCpu) await session.send("Performance.enable");
    return new this(page, session);
  }

  /** `page` is Playwright's. */
  constructor(page, session) {
    Object.assign(this, { page, session });
  }

  /** From navigation until `isReady` holds in the page, and a key has been typed and painted. */
  async timeOpening(url, isReady) {
    await browserAtRest();
    await this.page.goto(url, { waitUntil: "commit" });
    await this.page.waitForFunction(isReady);
    await this.page.keyboard.press("x");
    const { end } = await this.page.evaluate(() => window.lastKey);
    return settings.countsCpu ? this.#metric("ThreadTime") : end;
  }

  /** From `keydown` until the next frame, or the first at which `isDone` holds in the page. */
  async timeKey(key, isDone = () => true) {
    await this.page.evaluate(`window.lastKey = undefined; window.isKeyDone = ${isDone}; undefined`);
    return this.#time(async () => {
      await this.page.keyboard.press(key);
      return this.page.evaluate(() => window.lastKey.then(({ start, end }) => end - start));
    });
  }

  /** From calling a function in the page until the frame after it has resolved. */
  timeScript(action, argument) {
    return this.#time(() =>
      this.page.evaluate(`(async () => {
        const start = performance.now();
        await (${action})(${JSON.stringify(argument)});
        return (await nextFrame()) - start;
      })()`),
    );
  }

  close() {
    return this.page.close();
  }

  async #time(measure) {
    await sleep(PAUSES_MS[this.#pauses++ % PAUSES_MS.length]);
    if (!settings.countsCpu) return measure();
    const before = await this.#metric("ThreadTime");
    await measure();
    return (await this.#metric("ThreadTime")) - before;
  }

  async #metric(name) {
    const { metrics } = await this.session.send("Performance.getMetrics");
    return 1000 * metrics.find((metric) => metric.name === name).value;
  }
}

/**
 * A contender that stays open. `start` gives a `TimedPage`, and each turn is `count` calls of
 * `measure` on it. A first call warms the code up, and is not counted.
 */
export const onPage = (label, start, measure, count, finish = (page) => page.close()) => ({
  label,
  async *turns() {
    const page = await start();
    try {
      await measure(page);
      for (;;) {
        const samples = [];
        while (samples.length < count) samples.push(await measure(page));
        yield samples;
      }
    } finally {
      await finish(page);
    }
  },
});

/** Calls `use` with a new page of the given class, and closes it. */
export async function withPage(Page, use) {
  const page = await Page.create();
  try {
    return await use(page);
  } finally {
    await page.close();
  }
}
