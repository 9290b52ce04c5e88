const REASONS: readonly (readonly [RegExp, string])[] = [
  [/^(ExecuteCommandLine|OpenInSystemApp)$/, "A framework may not start other programs."],
  [/TransformationScenarios?$/, "An action cannot run a scenario. Choose it under Transform."],
  [/ValidationScenarios$/, "Validation scenarios are not supported."],
  [/^JS$/, "Its script calls Oxygen's Java API."],
];

/** Why there is no operation of a name. */
export function whyUnsupported(operation: string): string {
  const reason = REASONS.find(([names]) => names.test(operation))?.[1];
  if (reason) return reason;
  return operation.includes(".")
    ? `It needs the Java class \`${operation}\`.`
    : `There is no operation \`${operation}\`.`;
}

/** Our name for one of Oxygen's own operations. Any other class keeps its name. */
export function operationName(className: string): string {
  const name = /^(?:ro\.sync\.ecss\.extensions\.commons\.operations\.)?(\w+?)(?:Operation)?$/.exec(
    className,
  )?.[1];
  return name?.replace("WebappCompatible", "") ?? className;
}
