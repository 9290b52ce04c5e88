import { expect, onTestFinished, test, vi } from "vitest";
import { CatchUp, Job, later, pauseIfDue, Queue } from "../../src/base/index.ts";

/** Timers fire in order, so this resolves after every job with a shorter delay has begun. */
const after = (delayMs) => new Promise((resolve) => later(delayMs, resolve));

function holdThread(ms) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

test("a job that is scheduled again runs once, and a cancelled one never", async () => {
  const ran = [];
  const job = new Job(() => ran.push("kept"));
  job.schedule(1);
  job.schedule(1);
  later(1, () => ran.push("cancelled"))();
  expect(job.isPending).toBe(true);
  await after(5);
  expect([ran, job.isPending]).toEqual([["kept"], false]);
});

test("a job runs after the delay that it was given last, be that longer or shorter", async () => {
  const ran = [];
  const [putOff, hurried] = ["put off", "hurried"].map((name) => new Job(() => ran.push(name)));
  putOff.schedule(2);
  hurried.schedule(60_000);
  const start = performance.now();
  putOff.schedule(40);
  hurried.schedule(0);
  while (putOff.isPending) await after(1);
  expect(performance.now() - start).toBeGreaterThan(35);
  expect(ran).toEqual(["hurried", "put off"]);
});

test("typing that never pauses does not put off catching up, which comes after a frame", async () => {
  const frames = [];
  vi.stubGlobal("requestAnimationFrame", (draw) => frames.push(draw));
  vi.stubGlobal("cancelAnimationFrame", () => {});
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  onTestFinished(() => void vi.runAllTimers().useRealTimers().unstubAllGlobals());
  const ranAt = [];
  const start = performance.now();
  const storing = new CatchUp(() => ranAt.push(Math.round((performance.now() - start) / 10) * 10));
  for (let key = 0; key < 9; key++) {
    storing.schedule();
    await vi.advanceTimersByTimeAsync(10);
    for (const draw of frames.splice(0)) draw();
    await vi.advanceTimersByTimeAsync(90);
  }
  await vi.advanceTimersByTimeAsync(1000);
  expect(ranAt).toEqual([310, 710, 1150]);
});

test("a long job lets others in between its slices, and they can cancel it", async () => {
  const log = [];
  const job = new Job(function* () {
    for (const slice of [1, 2, 3]) {
      if (slice === 1) later(0, () => log.push("key"));
      if (slice === 2) later(0, () => job.cancel());
      log.push(slice);
      yield holdThread(5);
    }
    yield holdThread(5);
    log.push("end");
  });
  job.schedule(0);
  await expect.poll(() => job.isPending).toBe(false);
  await after(5);
  expect(log.indexOf("key")).toBeLessThan(log.indexOf(3));
  expect(log).toContain("key");
  expect(log).not.toContain("end");
});

test("a job waits for a promise that it yields, unless it starts afresh meanwhile", async () => {
  const [releases, ended] = [[], []];
  const job = new Job(function* () {
    const run = releases.length;
    yield new Promise((release) => releases.push(release));
    ended.push(run);
  });
  for (const count of [1, 2]) {
    job.schedule(0);
    await expect.poll(() => releases.length).toBe(count);
  }
  expect([ended, job.isPending]).toEqual([[], true]);
  releases.forEach((release) => release());
  await after(5);
  expect([ended, job.isPending]).toEqual([[1], false]);
});

test("a queue runs its tasks in turn, also after one fails", async () => {
  const [queue, log] = [new Queue(), []];
  const failing = queue.run(() =>
    after(5).then(() => (log.push("first"), Promise.reject(new Error("disk full")))),
  );
  const second = queue.run(() => log.push("second"));
  await expect(failing).rejects.toThrow("disk full");
  await queue.drained;
  expect([log, await second]).toEqual([["first", "second"], 2]);
});

test("a loop that pauses when due lets a timer through", async () => {
  let hasFired = false;
  later(0, () => (hasFired = true));
  for (let round = 0; round < 50 && !hasFired; round++) {
    holdThread(4);
    await pauseIfDue();
  }
  expect(hasFired).toBe(true);
});
