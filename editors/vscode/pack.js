// Packs the extension with castlist's own version number. The version in this folder's package.json is a placeholder.
import { readFileSync } from 'node:fs';
import { createVSIX } from '@vscode/vsce';

const { version } = JSON.parse(readFileSync('../../package.json', 'utf8'));

await createVSIX({
  version,
  updatePackageJson: false,
  gitTagVersion: false,
  dependencies: false,
  allowMissingRepository: true,
  packagePath: 'dist/castlist.vsix',
});
