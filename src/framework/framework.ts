import type { Vocabulary } from "../assembly/index.ts";
import type { Action, EditingRules } from "../edit/index.ts";
import type { GrammarDefinition } from "../grammar/index.ts";
import type { AuthorSchemaAwareEditingHandler, Operation } from "../oxygen/index.ts";
import type { ResourceRequest, StartTag, TreeElement } from "../xml/index.ts";
import type { FrameworkDefinition, FrameworkProblem } from "./definition/definition.ts";
import type { ImportVocabulary } from "./importing.ts";
import type { OtherSyntax } from "./other-syntax.ts";
import type { PublishingVocabulary } from "./publishing.ts";
import type { TranslationRules } from "./translating.ts";

/** What takes code to say. It is the default export of the module that a framework names as `extensions`. */
export interface FrameworkExtensions {
  readonly editingRules?: Partial<EditingRules>;
  readonly actions?: readonly Action[];
  /** For the modes of declared actions, by name. */
  readonly operations?: Readonly<Record<string, Operation>>;
  readonly schemaAwareHandler?: AuthorSchemaAwareEditingHandler;
  /** Loads what it knows of links, reuse and conditions. XInclude works without it. */
  readonly references?: () => Promise<Vocabulary>;
  /** Loads what it knows of publishing. Without it, a document is published as it looks on the screen. */
  readonly publishing?: () => Promise<PublishingVocabulary>;
  /** By the name that `tagwright import --to` takes, loads what makes files of imported content. */
  readonly importing?: Readonly<Record<string, () => Promise<ImportVocabulary>>>;
  readonly otherSyntax?: OtherSyntax;
  /** Loads what it knows of translating. Without it, all text is translated but for `translate="no"`. */
  readonly translation?: () => Promise<TranslationRules>;
  /** Loads the text of the named characters that its DTD would declare. */
  readonly entities?: () => Promise<(name: string) => string | undefined>;
  /** Names the version that a document states, if the built-in grammar is of another and so must not judge it. */
  readonly unknownVersion?: (document: {
    readonly publicId: string;
    readonly schemas: readonly string[];
    readonly root: StartTag;
  }) => string | undefined;
  /** Writes a module of its standard that a user's schema names. `read` takes a path among the built-in frameworks. */
  readonly schemaModule?: (
    request: ResourceRequest,
    read: (grammar: string) => Promise<readonly GrammarDefinition[]>,
  ) => Promise<{ readonly name: string; readonly text: string } | undefined>;
  /** The file name by which another tool's plug-in is known, and the catalogs that such a file declares. */
  readonly plugIns?: { readonly descriptor: string; readonly catalogsOf: (root: TreeElement) => string[] };
}

/** Knowledge of one vocabulary: how to know it, show it and edit it. */
export interface Framework extends FrameworkExtensions {
  /** Of the file that defines it. */
  readonly url: string;
  readonly definition: FrameworkDefinition;
  readonly base: Framework | undefined;
  /** Those of the definition and of the extensions together. */
  readonly editingRules: EditingRules;
  readonly actions: readonly Action[];
  /** What was found on reading its own files. */
  readonly problems: readonly FrameworkProblem[];
}
