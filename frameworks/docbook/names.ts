export const XLINK = "http://www.w3.org/1999/xlink";

// prettier-ignore
export const CONDITION_ATTRIBUTES = [
  "arch", "audience", "condition", "conformance", "os", "outputformat", "revision", "security", "userlevel", "vendor", "wordsize",
];
