/** What both previewing and publishing ask: which file, under which conditions, in which style. */
import "./publishing.css";

import type { ReactNode } from "react";
import type { ConditionSet } from "../../../assembly/index.ts";
import {
  conditionSets,
  contextStore,
  folderOf,
  nameOf,
  pathOfUrl,
  publicationOf,
  slugOf,
  stemRange,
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
  /** All the files of the project. */
  readonly files: readonly string[];
  readonly usual: Choices;
}

export async function currentOffer(wb: Workbench): Promise<Offer> {
  const { path } = wb.activeTab!;
  const publication = await publicationOf(wb, wb.activeDocument!.doc);
  const root = pathOfUrl(publication.root.url) ?? path;
  const files = await wb.project.listFiles();
  return {
    files,
    paths: [...new Set([root, path])],
    conditionSets: await conditionSets(wb, publication.vocabulary),
    stylesheets: files.filter((each) => /\.css$/i.test(each) && !/^(out|frameworks)\//.test(each)),
    usual: {
      path: root,
      rootMap: root,
      conditions: contextStore(wb).getState().conditions,
      css: "",
      review: false,
    },
  };
}

/** Each language and each edition gets a name of its own, so that one does not replace another. */
export function outputName({ files }: Offer, { path, conditions }: Choices): string {
  const stemOf = (name: string): string => name.slice(...stemRange(name));
  // A translation is a copy of the publication in a folder further in: `translations/de/guide.ditamap`.
  const isCopy = files.some((each) => nameOf(each) === nameOf(path) && each.length < path.length);
  const edition = conditions && slugOf(conditions.url ? stemOf(conditions.name) : conditions.name);
  return [stemOf(path), isCopy && nameOf(folderOf(path)), edition].filter(Boolean).join("-");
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
      {(offer.conditionSets.length > 0 || choices.conditions) && (
        <SelectField
          label="Conditions"
          options={{ "": "None", ...labelled(offer.conditionSets.map(({ name }) => name)) }}
          value={choices.conditions?.name ?? ""}
          onChange={(chosen) =>
            onChange({ ...choices, conditions: offer.conditionSets.find(({ name }) => name === chosen) })
          }
        />
      )}
      {offer.stylesheets.length > 0 && (
        <SelectField
          label="Stylesheet"
          options={{ "": "Standard", ...labelled(offer.stylesheets) }}
          value={choices.css}
          onChange={(css) => onChange({ ...choices, css })}
        />
      )}
      <SelectField
        label="Text"
        options={{ final: "Final", review: "With changes and comments" }}
        value={choices.review ? "review" : "final"}
        onChange={(text) => onChange({ ...choices, review: text === "review" })}
      />
    </div>
  );
}
