// prettier-ignore
export const CONDITION_ATTRIBUTES = [
  "arch", "audience", "condition", "conformance", "os", "outputformat", "revision", "security", "userlevel", "vendor", "wordsize",
];
