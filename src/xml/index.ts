export type { Attribute, NamespaceScope, StartTag, XmlName, XmlSink } from "./events.ts";
export type { Problem, ProblemSource } from "./problem.ts";
export { type LoadResource, type Resource, ResourceError, type ResourceRequest } from "./resources.ts";
export {
  type AttributeDeclaration,
  type AttributeType,
  type ContentModel,
  type Declaration,
  type Doctype,
  type Dtd,
  type ElementDeclaration,
  EMPTY_DTD,
  type EntityDeclaration,
  type NotationDeclaration,
  type Occurrence,
  type Particle,
  type Place,
} from "./dtd.ts";
