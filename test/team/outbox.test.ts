import { expect, test } from "vitest";
import { Outbox } from "../../src/server/team/sockets/outbox.ts";

function outboxOf(gathers) {
  const frames = [];
  const send = (bytes) => frames.push(JSON.parse(String(bytes)));
  const socket = { readyState: 1, OPEN: 1, bufferedAmount: 0, send };
  const outbox = new Outbox(socket, { person: "me", gathers, onTooSlow: expect.unreachable });
  return { frames, socket, send: (...messages) => messages.forEach((message) => outbox.send(message)) };
}

const commit = (id, version) => ({ type: "commits", path: "a.dita", commits: [{ version, by: { id } }] });
const [first, own, third, fourth] = [commit("you", 1), commit("me", 2), commit("you", 3), commit("you", 4)];

test("others' edits are gathered only for a page that asks, and only while its writer types", async () => {
  const [plain, page] = [outboxOf(false), outboxOf(true)];
  for (const { send } of [plain, page]) send(first, own, third, fourth);
  expect(plain.frames).toEqual([first, own, third, fourth]);
  expect(page.frames).toEqual([first, own]);
  await expect.poll(() => page.frames).toEqual([first, own, [third, fourth]]);
});

test("an answer never waits and never overtakes, and a socket that has closed gets nothing more", async () => {
  const [page, closed] = [outboxOf(true), outboxOf(true)];
  const pong = { type: "pong", path: "a.dita", id: 1, version: 3 };
  closed.send(own, third);
  closed.socket.readyState = 2;
  page.send(own, third, pong, fourth);
  expect(page.frames).toEqual([own, [third, pong]]);
  await expect.poll(() => page.frames.at(-1)).toEqual(fourth);
  expect(closed.frames).toEqual([own]);
});
