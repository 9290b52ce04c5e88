/** What every document can do. A feature uses only those before it, and has the first say in a hook after them. */
import type { Feature } from "../edit/index.ts";
import { aids } from "./aids/index.ts";
import { keys } from "./keys/index.ts";
import { links } from "./links/index.ts";
import { lists } from "./lists/index.ts";
import { media } from "./media/index.ts";
import { clipboard } from "./paste/index.ts";
import { merge } from "./merge/index.ts";
import { review } from "./review/index.ts";
import { source } from "./source/index.ts";
import { structure } from "./structure/index.ts";
import { tables } from "./tables/index.ts";
import { transform } from "./transform/index.ts";
import { validation } from "./validation/index.ts";

export const FEATURES: readonly Feature[] = [
  keys,
  tables,
  review,
  media,
  clipboard,
  structure,
  lists,
  aids,
  source,
  merge,
  links,
  validation,
  transform,
];
