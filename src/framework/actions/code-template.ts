import { type Action, refuse } from "../../edit/index.ts";
import { insertTemplate } from "../../features/aids/index.ts";
import { scopeOf } from "./declared-action.ts";
import { Interview } from "./interview.ts";
import { expandVariables } from "./variables.ts";

/** Takes `xml` with editor variables in it, a `title` for its questions, and `answers` to them by message. */
export const INSERT_TEMPLATE: Action = {
  id: "template.insert",
  label: "Insert code template",
  run(doc, { xml, title, answers } = {}) {
    if (typeof xml !== "string") return "This action needs the argument `xml`.";
    const interview = new Interview(String(title ?? this.label), doc.ask, Object(answers));
    return interview.conduct(() => {
      const expanded = expandVariables(xml, scopeOf(doc, interview), true);
      interview.requireAnswers();
      const refusal = doc.edit((edit) => insertTemplate(edit, expanded));
      if (refusal) refuse(refusal);
    });
  },
};
