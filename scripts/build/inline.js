import { resolve } from 'node:path';
import { build } from 'esbuild';

const ENGINE = 'packages/inversify/engine/engine.ts';

/** These only pass on a package that a usual start needs. What they take from it is built into them. */
const INLINED = [
  ENGINE,
  'packages/providers/formats/yaml/events.ts',
  'packages/inversify/metadata/reflect-metadata.ts',
];

/** The planner has loaded it by the time that the engine is. */
const withoutReflectMetadata = {
  name: 'without-reflect-metadata',
  setup(it) {
    it.onResolve({ filter: /^reflect-metadata/ }, ({ path }) => ({ path, namespace: 'empty' }));
    it.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** A plug-in for rollup. It adds the path of each file that goes in to `inputs`, for the licence notices. */
export const inlinePackages = (inputs) => ({
  name: 'inline-packages',
  async load(id) {
    if (!INLINED.some((it) => resolve(it) === id)) return null;
    const { outputFiles, metafile } = await build({
      entryPoints: [id],
      bundle: true,
      format: 'esm',
      target: 'node20.19',
      minify: true,
      write: false,
      metafile: true,
      plugins: id === resolve(ENGINE) ? [withoutReflectMetadata] : [],
    });
    inputs.push(...Object.keys(metafile.inputs));
    return outputFiles[0].text;
  },
});
