// Rolls the declarations that tsc wrote into one file, with only what src/index.ts exports or leads to.

import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, type ExtractorMessage } from '@microsoft/api-extractor';
import { DIST, ROOT } from './paths';

const config = ExtractorConfig.prepare({
  configObjectFullPath: undefined,
  packageJsonFullPath: join(ROOT, 'package.json'),
  configObject: {
    projectFolder: ROOT,
    mainEntryPointFilePath: join(DIST, 'types/src/index.d.ts'),
    compiler: {
      overrideTsconfig: {
        compilerOptions: { strict: true, lib: ['es2023'], types: [], module: 'preserve' },
        include: ['dist/types/src/index.d.ts'],
      },
    },
    dtsRollup: { enabled: true, untrimmedFilePath: join(DIST, 'index.d.ts') },
    newlineKind: 'lf',
  },
});

/** It would announce its version in every build. */
function messageCallback(message: ExtractorMessage): void {
  message.handled = message.logLevel === 'info';
}

if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded) process.exit(1);
rmSync(join(DIST, 'types'), { recursive: true });
copyFileSync(join(DIST, 'index.d.ts'), join(DIST, 'index.d.mts'));
