export type { Attribute, NamespaceScope, StartTag, XmlName, XmlSink } from "./events.ts";
export type { Problem, ProblemSource } from "./problem.ts";
export { type LoadResource, type Resource, ResourceError, type ResourceRequest } from "./resources.ts";
