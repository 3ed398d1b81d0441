export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);

export const isDeclaration = (file: string): boolean => /\.d\.[cm]?ts$/.test(file);

/** Whether it is TypeScript with code in it, as opposed to a script or a declaration file. */
export const isSource = (file: string): boolean => isTypeScript(file) && !isDeclaration(file);

export const inNodeModules = (file: string): boolean => /[/\\]node_modules[/\\]/.test(file);

export const withoutExtension = (file: string): string => file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
