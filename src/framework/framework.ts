import type { Action, AuthorSchemaAwareEditingHandler, EditingRules } from "../editing/index.ts";
import type { Vocabulary } from "../references/index.ts";

/** All of a rule's fields must match. */
export interface AssociationRule {
  readonly publicId?: RegExp;
  /** Tested against the DOCTYPE's system id, and the schemas that the document names. */
  readonly schema?: RegExp;
  /** The root's local name is one of these. */
  readonly roots?: readonly string[];
  readonly namespace?: string;
  /** An attribute of the root, as written or as its DTD or grammar gives it. */
  readonly attribute?: { readonly name: string; readonly value: RegExp };
  /** Other vocabularies could match too, so the start of the document must also resemble the grammar. */
  readonly isGuess?: boolean;
}

/** Paths are relative to the framework's folder. */
export interface DocumentType {
  readonly name: string;
  /** One must match. */
  readonly rules: readonly AssociationRule[];
  readonly stylesheets: readonly string[];
  /** Serves when the document's own schema or DTD cannot be had. */
  readonly grammar?: string;
  /** The addresses of the schemas that `grammar` restates. Their absence is no problem. */
  readonly standsInFor?: RegExp;
  /** The names of the parameter entities through which a document adds attributes to its DTD. */
  readonly attributeHooks?: RegExp;
  /** The prefixes that its DTD would declare. */
  readonly namespaces?: Readonly<Record<string, string>>;
  /** The text of the named characters that its DTD would declare. */
  readonly entities?: () => Promise<(name: string) => string | undefined>;
}

/** Knowledge of one vocabulary: how to know it, show it and edit it. */
export interface Framework {
  /** The heading of its templates. */
  readonly name?: string;
  /** The first type with a matching rule applies. */
  readonly documentTypes: readonly DocumentType[];
  readonly editingRules: EditingRules;
  readonly actions: readonly Action[];
  readonly schemaAwareHandler?: AuthorSchemaAwareEditingHandler;
  /** Loads what it knows of links, reuse and conditions. XInclude works without it. */
  readonly references?: () => Promise<Vocabulary>;
}

export interface InstalledFramework extends Framework {
  /** Its folder, ending in a slash. */
  readonly url: string;
}
