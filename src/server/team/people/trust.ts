/** What an administrator has agreed to run or to read, and the project's settings under that trust. */
import type { Project } from "../../../node/index.ts";
import type { Database } from "../database/database.ts";
import { hashOf } from "./people.ts";

export class Trust {
  /** `project` follows the settings. */
  constructor(
    private readonly database: Database,
    private readonly project: Project,
    private readonly opened: Project = { ...project },
  ) {}

  /** `key` is a text that changes whenever what it stands for does. */
  async has(key: string): Promise<boolean> {
    const rows = this.database.db.selectFrom("trusted").select("hash").where("hash", "=", hashOf(key));
    return (await rows.executeTakeFirst()) !== undefined;
  }

  async add(key: string): Promise<void> {
    await this.database.db
      .insertInto("trusted")
      .values({ hash: hashOf(key) })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  /** Lets the settings lead to these very places outside the root. */
  async addPlaces(withheld: readonly string[]): Promise<void> {
    await this.add(JSON.stringify({ withheld }));
    await this.settingsChanged();
  }

  settingsChanged(): Promise<void> {
    this.database.tellOthers({ type: "settings" });
    return this.readSettings();
  }

  /** Rejects with a `SetupError` if they are wrong, and the project then stays as it was. */
  async readSettings(): Promise<void> {
    const plain = await this.opened.reopened();
    const isTrusted =
      plain.withheld.length > 0 && (await this.has(JSON.stringify({ withheld: plain.withheld })));
    const { reopened } = this.opened;
    Object.assign(this.project, isTrusted ? await reopened({ trust: true }) : plain, { reopened });
  }
}
