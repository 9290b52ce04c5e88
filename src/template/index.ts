/**
 * Layouts filled from data. A template is an XML document with attributes in its own namespace. `language` compiles it
 * to closures that append markup to a string, `data` makes one tree of any source, and `formats` spells numbers and
 * dates. HTML is that markup itself. The publisher makes pages of it, and `outputs` makes the rest. `design` is what the
 * designer knows without a page. Begin with `template.ts`. Pictures and outputs bring large libraries, so each is loaded when it is first used.
 */
export { type DataOptions, readData, valueData } from "./data/read.ts";
export { type DataNode, nameFor, RecordData } from "./data/tree.ts";
export { dataXml, prepared } from "./data/prepare.ts";
export { type Layout, LAYOUTS, type Role, templateText } from "./design/layouts.ts";
export { type Insertion, INSERTIONS, PAGE_NUMBER, tag } from "./design/markup.ts";
export { type Flag, previewOf } from "./design/preview.ts";
export {
  type Context,
  contextIn,
  fieldsOf,
  isAmount,
  isField,
  kindOf,
  labelOf,
  lineage,
  pathBetween,
  type Shape,
  shapeOf,
  shapesIn,
} from "./design/shape.ts";
export { DataError, placed, quoted, refuse, TemplateError } from "./errors.ts";
export { textOf } from "./language/expression.ts";
export { declarationsIn, type Parameter, type ParameterValues } from "./language/parameters.ts";
export { NOTE, type Target } from "./language/run.ts";
export { type Directive, directivesOf } from "./language/syntax.ts";
export { type Filled, Template } from "./template.ts";
