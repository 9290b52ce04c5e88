/** What both previewing and publishing ask: which file, under which conditions, in which style. */
import "./publishing.css";

import type { ReactNode } from "react";
import type { ConditionSet } from "../../../assembly/index.ts";
import {
  conditionSets,
  contextStore,
  pathOfUrl,
  publicationOf,
  type Workbench,
} from "../../services/index.ts";
import { SelectField } from "../../ui/index.ts";

export interface Choices {
  readonly path: string;
  readonly rootMap: string;
  readonly conditions?: ConditionSet;
  /** A path, or "" for none. */
  readonly css: string;
  readonly review: boolean;
}

export interface Offer {
  /** The front document's publication, then the document alone if it is only a part. */
  readonly paths: readonly string[];
  readonly conditionSets: readonly ConditionSet[];
  readonly stylesheets: readonly string[];
  readonly usual: Choices;
}

export async function currentOffer(wb: Workbench): Promise<Offer> {
  const { path } = wb.activeTab!;
  const publication = await publicationOf(wb, wb.activeDocument!.doc);
  const root = pathOfUrl(publication.root.url) ?? path;
  return {
    paths: [...new Set([root, path])],
    conditionSets: await conditionSets(wb, publication.vocabulary),
    stylesheets: (await wb.project.listFiles()).filter(
      (each) => /\.css$/i.test(each) && !/^(out|frameworks)\//.test(each),
    ),
    usual: {
      path: root,
      rootMap: root,
      conditions: contextStore(wb).getState().conditions,
      css: "",
      review: false,
    },
  };
}

const labelled = (values: readonly string[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, value]));

interface ChoiceFieldsProps {
  readonly offer: Offer;
  readonly choices: Choices;
  readonly onChange: (choices: Choices) => void;
  readonly sourceOnly?: boolean;
}

export function ChoiceFields({ offer, choices, onChange, sourceOnly }: ChoiceFieldsProps): ReactNode {
  const source = (
    <SelectField
      label="Source"
      options={labelled(offer.paths)}
      value={choices.path}
      onChange={(path) => onChange({ ...choices, path })}
    />
  );
  if (sourceOnly) return source;
  return (
    <div className="wb-publish-choices">
      {source}
      <SelectField
        label="Conditions"
        options={{ "": "None", ...labelled(offer.conditionSets.map(({ name }) => name)) }}
        value={choices.conditions?.name ?? ""}
        onChange={(chosen) =>
          onChange({ ...choices, conditions: offer.conditionSets.find(({ name }) => name === chosen) })
        }
      />
      <SelectField
        label="Stylesheet"
        options={{ "": "Standard", ...labelled(offer.stylesheets) }}
        value={choices.css}
        onChange={(css) => onChange({ ...choices, css })}
      />
      <SelectField
        label="Text"
        options={{ final: "Final", review: "With changes and comments" }}
        value={choices.review ? "review" : "final"}
        onChange={(text) => onChange({ ...choices, review: text === "review" })}
      />
    </div>
  );
}
