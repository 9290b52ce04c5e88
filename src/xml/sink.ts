import type { XmlSink } from "./events.ts";

/** Spread it into a sink that needs only some of the events. */
export const IGNORING_SINK: XmlSink = {
  declaration() {},
  doctype() {},
  startElement() {},
  endElement() {},
  text() {},
  character() {},
  startEntity() {},
  endEntity() {},
  comment() {},
  instruction() {},
  cdata() {},
};
