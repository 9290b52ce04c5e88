/** What the real merges come to. A case that leaves or joins one of these lists fails its test. */

/** Of the 21 at which git's line merge fails, those that are conflicts here too, and what both sides touched. */
export const CONFLICTS = {
  "2a6ffa1f-16": "Each side gave one link another address.",
  "2a6ffa1f-17":
    "Each side gave the same attributes of a build file other values, and rewrote the same target.",
  "2a6ffa1f-18": "Each side gave one key another address.",
  "6c0d3d78-9": "Both replaced the body with new steps, which differ in their words.",
  "6c0d3d78-10": "Both added the same code, and indented one of its lines differently.",
  "6c0d3d78-11": "Both replaced the body with a new list, which differs in its words.",
  "6c0d3d78-13": "Both added the same step, one with `plug-in.xml` and one with `plugin.xml`.",
  "ae7e9975-19": "One side gave a table rules, and the other replaced that table with a list.",
  "ddb7edb4-5": "Both replaced one entry of a map, with references to different files.",
  "e0f5bda4-4": "Both added a navigation title, with different words.",
};

/** The merges with no conflict whose content is not what was committed, and why. */
export const UNLIKE_RESULT = {
  "8086c851-8":
    "Both added a row for one message number. The authors then renamed one by hand, which neither side had done.",
  "e0f5bda4-3":
    "The authors gave our new table a `title` element by hand, as theirs had done for the old table.",
};
