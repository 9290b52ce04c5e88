/**
 * A page that is driven through W3C WebDriver, with the part of Playwright's `Page` that the core tests use.
 * Playwright and Puppeteer do not speak that protocol, and WebKit's own driver speaks no other.
 */
import { EventEmitter } from "node:events";
import { expect } from "@playwright/test";
import { pressing } from "./common.ts";

/** The protocol spells these keys as characters for private use. */
// prettier-ignore
const KEYS = {
  Backspace: "\ue003", Tab: "\ue004", Enter: "\ue006", Shift: "\ue008", Control: "\ue009", Alt: "\ue00a",
  Escape: "\ue00c", PageUp: "\ue00e", PageDown: "\ue00f", End: "\ue010", Home: "\ue011",
  ArrowLeft: "\ue012", ArrowUp: "\ue013", ArrowRight: "\ue014", ArrowDown: "\ue015", Delete: "\ue017", Meta: "\ue03d",
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`F${index + 1}`, String.fromCharCode(0xe031 + index)])),
};
const BUTTONS = { left: 0, right: 2 };

const keyAction = (type) => (name) => ({ type, value: KEYS[name] ?? name });
const [keyDown, keyUp] = [keyAction("keyDown"), keyAction("keyUp")];
const moveTo = (x, y) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 0 });

/** The protocol has no events, so the page keeps its own errors, from when it has loaded. */
function noteErrors() {
  const note = (error) => window.notedErrors.push(String(error));
  window.notedErrors = [];
  console.error = note;
  addEventListener("error", ({ message }) => note(message));
  addEventListener("unhandledrejection", ({ reason }) => note(reason));
}

export async function send(url: string, body?: object, method = body ? "POST" : "GET", limitMs = 60_000) {
  const response = await fetch(url, {
    method,
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(limitMs),
  });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

/** `session` is the session's address. */
export function webDriverPage(session: string) {
  const act = (source) => (actions) => send(`${session}/actions`, { actions: [{ ...source, actions }] });
  const keys = act({ type: "key", id: "keyboard" });
  const pointer = act({ type: "pointer", id: "mouse" });
  const wheel = act({ type: "wheel", id: "wheel" });
  let at = moveTo(0, 0);

  // Values cross as JSON: the driver would cut a string at a null character.
  async function evaluate(script, argument?) {
    const call = `(${script})(${JSON.stringify(argument)})`;
    const json = await send(`${session}/execute/sync`, {
      script: `return (async () => JSON.stringify([await ${call}]))()`,
      args: [],
    });
    return JSON.parse(json)[0] ?? undefined;
  }

  let earlierErrors = [];
  const errors = async () => [...earlierErrors, ...(await evaluate(() => window.notedErrors ?? []))];

  const keyboard = {
    down: (name) => keys([keyDown(name)]),
    up: (name) => keys([keyUp(name)]),
    type: (text) => keys([...text].flatMap((character) => [keyDown(character), keyUp(character)])),
  };

  return Object.assign(new EventEmitter(), {
    evaluate,
    errors,
    async goto(url) {
      earlierErrors = await errors();
      await send(`${session}/url`, { url });
      await evaluate(noteErrors);
    },
    waitForFunction: (script) =>
      expect.poll(() => evaluate(`async () => Boolean(await (${script})())`), { timeout: 45_000 }).toBe(true),
    keyboard: { ...keyboard, press: pressing(keyboard) },
    mouse: {
      move: (x, y) => pointer([(at = moveTo(x, y))]),
      down: () => pointer([{ type: "pointerDown", button: 0 }]),
      up: () => pointer([{ type: "pointerUp", button: 0 }]),
      click(x, y, { button = "left", count = 1 } = {}) {
        const press = ["pointerDown", "pointerUp"].map((type) => ({ type, button: BUTTONS[button] }));
        return pointer([(at = moveTo(x, y)), ...Array(count).fill(press).flat()]);
      },
      wheel: ({ deltaY }) => wheel([{ type: "scroll", x: at.x, y: at.y, deltaX: 0, deltaY }]),
    },
  });
}
