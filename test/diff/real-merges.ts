export const CONFLICTS = {}; export const UNLIKE_RESULT = {};
