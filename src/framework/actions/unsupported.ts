const REASONS: readonly (readonly [RegExp, string])[] = [
  [/^(ExecuteCommandLine|OpenInSystemApp)$/, "A framework may not start other programs."],
  [/(Transformation|Validation)Scenarios?$/, "Scenarios are not supported."],
  [/^XSLT$/, "XSLT is not supported."],
  [/^XQueryUpdate$/, "XQuery Update is not supported."],
  [/^JS$/, "Its script calls Oxygen's Java API."],
  [/PseudoClass(es)?$/, "Custom pseudo-classes are not supported."],
];

/** Why there is no operation of a name. */
export function whyUnsupported(operation: string): string {
  const reason = REASONS.find(([names]) => names.test(operation))?.[1];
  if (reason) return reason;
  return operation.includes(".")
    ? `It needs the Java class \`${operation}\`.`
    : `There is no operation \`${operation}\`.`;
}
