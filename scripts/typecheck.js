import { hasConsole, runTool } from './project.js';

for (const project of hasConsole ? ['.', 'src/console'] : ['.']) {
  await runTool('typescript', 'tsc', '--noEmit', '-p', project).catch(() => (process.exitCode = 1));
}
