import { runTool } from './project.js';

for (const project of ['.', 'src/console']) {
  await runTool('typescript', 'tsc', '--noEmit', '-p', project).catch(() => (process.exitCode = 1));
}
