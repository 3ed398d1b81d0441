export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);

export const isDeclaration = (file: string): boolean => /\.d\.[cm]?ts$/.test(file);

export const inNodeModules = (file: string): boolean => /[/\\]node_modules[/\\]/.test(file);

export const withoutExtension = (file: string): string => file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
