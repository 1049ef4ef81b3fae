// Compares the built declarations with the reports in api/. With --update, rewrites the reports.
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { resolve } from 'node:path';
import { entries } from './entries.ts';

const shouldUpdate = process.argv.includes('--update');

function configFor(name: string): ExtractorConfig {
  const declarations = resolve(`dist/${name}.d.ts`);
  const compilerOptions = { module: 'esnext', moduleResolution: 'bundler', target: 'es2022' };
  return ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [declarations],
          compilerOptions: { ...compilerOptions, strict: true, types: ['node'] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: resolve('api'),
        reportTempFolder: resolve('node_modules/.cache/api'),
        // A type that a signature mentions can break users even when it has no exported name.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } } },
    },
  });
}

for (const { name, specifier } of entries) {
  const { succeeded } = Extractor.invoke(configFor(name), {
    localBuild: shouldUpdate,
    printApiReportDiff: !shouldUpdate,
    messageCallback(message) {
      if (message.logLevel === ExtractorLogLevel.Info) message.handled = true;
    },
  });
  console.log(`${specifier} ${succeeded ? 'matches' : 'does not match'} api/${name}.api.md`);
  if (!succeeded) process.exitCode = 1;
}
if (process.exitCode) console.error('If the change is meant, run `npm run api:update` and commit.');
