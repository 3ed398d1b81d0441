import Module from 'node:module';

/** The part of Yarn PnP's API that is used here. Both methods throw for what is not found. */
interface Pnp {
  resolveToUnqualified(name: string, issuer: string): string | null;
  resolveRequest(specifier: string, issuer: string, options: { conditions: Set<string> }): string | null;
}

/** What knows the packages of a file or folder under Yarn PnP, where there is no node_modules. */
export const pnpOf = (path: string): Pnp | undefined =>
  (Module as { findPnpApi?: (path: string) => Pnp | null }).findPnpApi?.(path) ?? undefined;
