import type { Cursor } from "../../src/model/index.ts";

/** Whether an element is a type such as `topic/image`, or a specialisation of it. */
export const isOfType = (element: Cursor, type: string): boolean =>
  element.attribute("class")?.includes(` ${type} `) ?? false;
