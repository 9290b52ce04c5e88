/** Counts the words of the document and of the selection. */
import { countWords, type WordCount } from "../../../features/aids/index.ts";
import {
  documentCommand,
  type DocumentProps,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { Dialog, DialogButtons, showDialog } from "../../ui/index.ts";
import "./word-count.css";

const ROWS: readonly (readonly [keyof WordCount, string])[] = [
  ["words", "Words"],
  ["characters", "Characters"],
  ["charactersWithoutSpaces", "Characters without spaces"],
];

function showWordCount(wb: Workbench, { doc }: DocumentProps): Promise<void> {
  const { selection } = doc;
  const columns = Object.entries({
    ...(selection.anchor !== selection.head && { Selection: countWords(doc, selection) }),
    Document: countWords(doc),
  });
  return showDialog(wb, (close) => (
    <Dialog title="Word count" actions={<DialogButtons close={close} />}>
      <table className="word-count">
        <thead>
          <tr>
            <td />
            {columns.map(([name]) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ROWS.map(([key, label]) => (
            <tr key={key}>
              <th scope="row">{label}</th>
              {columns.map(([name, count]) => (
                <td key={name}>{count[key].toLocaleString()}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Dialog>
  ));
}

export const feature: WorkbenchFeature = {
  name: "The word count",
  commands: [documentCommand("text.countWords", "Count words…", showWordCount)],
};
