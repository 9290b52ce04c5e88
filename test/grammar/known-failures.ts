/** Conformance cases that fail, each with its reason. A listed case that passes fails the test too. */

/** By position in `spectest.xml`, from 1. */
export const RELAX_NG_FAILURES = {};

/** By position in `compacttest.xml`, from 1. */
export const COMPACT_FAILURES = {};

/** By the id in the W3C XML suite. */
export const DTD_FAILURES = {};
