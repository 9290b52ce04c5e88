/** Oxygen's transformation scenarios, as a framework holds them or as they are exported. */
import type { Scenario } from "../../features/transform/index.ts";
import { childrenOf, type TreeElement } from "../../xml/index.ts";
import type { ReportProblem } from "../definition/definition.ts";
import type { FixedVariables } from "../definition/own-format.ts";
import { deserialize, SerializedObject } from "./serialized.ts";

/** Those of a `.scenarios` file. */
export function serializedScenarios(root: TreeElement | undefined): SerializedObject[] {
  const top = deserialize(childrenOf(root)[0]);
  return top instanceof SerializedObject ? top.objects("scenarios") : [];
}

/** Those that need Java are reported, and left out. */
export function scenariosOf(
  written: readonly SerializedObject[],
  variables: FixedVariables,
  report: ReportProblem,
): Scenario[] {
  return written.flatMap((scenario) => {
    const name = variables.expand(scenario.text("name") ?? "");
    const script = scenario.text("inputXSLURL")?.trim();
    const need =
      needOf(scenario) ??
      (script && !script.startsWith("${currentFileURL}") ? undefined : "names no script of its own");
    if (need) {
      report("unsupported", scenario.place, `The scenario “${name}” ${need}.`);
      return [];
    }
    const parameters = scenario.objects("xsltParams").map((parameter) => {
      const description = parameter.object("paramDescription");
      const [localName, namespace] = [description?.text("localName"), description?.text("namespace")];
      const value = variables.expand(parameter.text("value") ?? "");
      return [
        namespace ? `Q{${namespace}}${localName}` : localName,
        parameter.text("hasXPathValue") === "true" ? `\${xpath_eval(${value})}` : value,
      ];
    });
    const output = scenario.text("outputResource") ?? scenario.text("outputFile");
    return {
      name,
      language: /xquery/i.test(scenario.text("type") ?? "") ? "xquery" : "xslt",
      script: variables.path(script!),
      parameters: Object.fromEntries(parameters),
      // A folder's path on the disk becomes its URL, which means the same to the page and to its server.
      output:
        output
          ?.replaceAll("\\", "/")
          .replace("${cfd}", "${cfdu}")
          .replace(/^\$\{pdu?\}\//, "") || undefined,
    };
  });
}

function needOf(scenario: SerializedObject): string | undefined {
  if (scenario.type !== "scenario") return "runs DITA-OT, Ant or XProc, which need Java";
  if (scenario.text("isFOPPerforming") === "true") return "needs an XSL-FO processor";
  if (!/^(\$\{currentFileURL\})?$/.test(scenario.text("inputXMLURL")?.trim() ?? ""))
    return "runs on a file of its own choosing, and not on the document";
  return scenario.list("cascadingStylesheets").length > 0 ? "runs several stylesheets in a row" : undefined;
}
