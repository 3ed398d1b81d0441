export const compilerOf = (_project: unknown): object => ({});
