import type { ReactNode } from "react";
import { type FrameworkReport, reportOnFrameworks } from "../../../framework/index.ts";
import { displayUrl, type Workbench } from "../../services/index.ts";
import { Dialog, DialogButtons, Message, showDialog } from "../../ui/index.ts";

export async function showFrameworkReport(wb: Workbench): Promise<void> {
  const reports = await reportOnFrameworks(wb.project.load);
  await showDialog(wb, (close) => (
    <Dialog title="Installed frameworks" size="large" actions={<DialogButtons close={close} />}>
      {reports.length === 0 && (
        <p>
          <Message text="Only the built-in frameworks are installed. To add one, put its folder in `frameworks` at the project's root." />
        </p>
      )}
      {reports.map((report, index) => (
        <Report key={index} {...report} />
      ))}
    </Dialog>
  ));
}

function Report({ name, url, actions: { declared, usable }, problems }: FrameworkReport): ReactNode {
  return (
    <section className="wb-framework-report" tabIndex={0}>
      <h3>{name ?? "A framework that cannot be loaded"}</h3>
      <p>
        {displayUrl(url)}
        {declared > 0 && `. ${usable} of ${declared} actions can run.`}
      </p>
      <ul>
        {problems.map(({ kind, url, line, message }, index) => (
          <li key={index} data-kind={kind}>
            <b>{kind === "error" ? "Error" : "Not supported"}</b>
            <p>
              <Message text={message} />
            </p>
            <small>{`${displayUrl(url).replace(/.*\//, "")}:${line}`}</small>
          </li>
        ))}
      </ul>
    </section>
  );
}
