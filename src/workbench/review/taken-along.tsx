import { Dialog, showDialog } from "../controls/index.ts";

/** `lines` describe the first of `count` other changes. Resolves to whether they are to be decided too. */
export function askToTakeAlong(
  verdict: string,
  lines: readonly string[],
  count: number,
): Promise<boolean | undefined> {
  const word = verdict === "accept" ? "Accept" : "Reject";
  const others = count === 1 ? "another change" : `${count.toLocaleString("en")} other changes`;
  return showDialog<boolean>((close) => {
    const actions = (
      <>
        <span className="wb-spacer" />
        <button type="button" className="wb-button" autoFocus onClick={() => close()}>
          Cancel
        </button>
        <button type="button" className="wb-button wb-primary" onClick={() => close(true)}>
          {word} them together
        </button>
      </>
    );
    return (
      <Dialog title={`${word} ${others} too?`} isAlert actions={actions}>
        <p>These were made on top of each other, so this cannot be {verdict}ed without:</p>
        <ul>
          {lines.map((line, index) => (
            <li key={index}>{line}</li>
          ))}
          {count > lines.length && <li>and {(count - lines.length).toLocaleString("en")} more</li>}
        </ul>
      </Dialog>
    );
  });
}
