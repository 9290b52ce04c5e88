/** Small documents, and a short way to write in them. */
import type { Page } from "@playwright/test";

export const task = (content) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd">\n<task id="kite">${content}</task>\n`;

export const chapter = (content) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<chapter xmlns="http://docbook.org/ns/docbook" version="5.2">${content}</chapter>\n`;

/** What the root element holds, without the indentation. */
export const body = (xml) => /<(task|chapter)\b[^>]*>(.*)<\/\1>/s.exec(xml)[2].replace(/\n\s*/g, "");

/** Types text, and presses the keys that are named in braces. */
export async function write(page: Page, keys: string) {
  for (const [index, part] of keys.split(/[{}]/).entries())
    await (index % 2 ? page.keyboard.press(part) : page.keyboard.type(part));
}
