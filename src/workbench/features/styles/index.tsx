/** The Styles panel: which rules style the current node. */
import type { ReactNode } from "react";
import { fileNameOf } from "../../../base/index.ts";
import { currentNodes } from "../../../features/completion/index.ts";
import type { AppliedRule } from "../../../style/index.ts";
import {
  type DocumentProps,
  goTo,
  hasXml,
  pathOfUrl,
  useRevision,
  useWorkbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import "./styles.css";

function RuleView({ rule }: { readonly rule: AppliedRule }): ReactNode {
  const wb = useWorkbench();
  const place = `${fileNameOf(rule.url)}:${rule.line}`;
  return (
    <li>
      {pathOfUrl(rule.url) === undefined ? (
        <span className="rule-place">{place}</span>
      ) : (
        <button className="rule-place" onClick={() => void goTo(wb, rule).then(wb.notify)}>
          {place}
        </button>
      )}
      <div className="rule-selector">{rule.selector}</div>
      {rule.declarations.map(({ property, text, isOverridden }, index) => {
        const Declaration = isOverridden ? "del" : "span";
        return (
          <Declaration key={index} className="rule-declaration">
            {property}: {text};
          </Declaration>
        );
      })}
    </li>
  );
}

/** The rules that style the current node, strongest first. What a stronger rule overrides is struck out. */
function Styles({ doc }: DocumentProps): ReactNode {
  useRevision();
  const node = currentNodes(doc)[0]!;
  const rules = node.context.cascade.rulesOf(node.style);
  if (rules.length === 0) return <p className="panel-note">No rule matches {node.tag.name}.</p>;
  return (
    <ul className="style-rules" aria-label={`Rules for ${node.tag.name}`} tabIndex={0}>
      {rules.map((rule, index) => (
        <RuleView key={index} rule={rule} />
      ))}
    </ul>
  );
}

const StylesPanel = forDocument(Styles, "Open a document to see its styles.");

export const feature: WorkbenchFeature = {
  name: "The Styles panel",
  panels: [
    {
      id: "styles",
      title: "Styles",
      pane: "attributes",
      isOffered: hasXml,
      isSpare: () => true,
      Body: StylesPanel,
    },
  ],
};
