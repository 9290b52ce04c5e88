/**
 * Runs statements on PGlite, each parsed and planned once. PGlite's own `query` does both every time, in six exchanges
 * with the database, which for the append of one key is most of what the server does.
 */
import { parse, type PGlite, protocol, type Results } from "@electric-sql/pglite";

const { serialize } = protocol;

interface Statement {
  readonly name: string;
  /** Of its parameters. */
  readonly types: readonly number[];
}

/** One call at a time. */
export class PreparedStatements {
  private readonly byText = new Map<string, Statement>();

  constructor(private readonly lite: PGlite) {}

  async query(text: string, values: readonly unknown[] = []): Promise<Results> {
    const { lite } = this;
    const { name, types } = this.byText.get(text) ?? (await this.prepare(text));
    const written = values.map((value, index) =>
      value === null || value === undefined ? null : (lite.serializers[types[index]!] ?? String)(value),
    );
    const answers = await this.exchange(
      serialize.bind({ statement: name, values: written }),
      serialize.describe({ type: "P" }),
      serialize.execute(),
    );
    return parse.parseResults(answers, lite.parsers)[0]!;
  }

  /** A plan that suits a small table is kept when the table has grown, so this is to be called now and then. */
  async forget(): Promise<void> {
    await this.lite.exec("deallocate all");
    this.byText.clear();
  }

  private async prepare(text: string): Promise<Statement> {
    const name = `s${this.byText.size}`;
    const answers = await this.exchange(
      serialize.parse({ name, text }),
      serialize.describe({ type: "S", name }),
    );
    const statement = { name, types: parse.parseDescribeStatementResults(answers) };
    this.byText.set(text, statement);
    return statement;
  }

  private exchange(...messages: Uint8Array[]): ReturnType<PGlite["execProtocolStream"]> {
    return this.lite.execProtocolStream(Buffer.concat([...messages, serialize.sync()]));
  }
}
