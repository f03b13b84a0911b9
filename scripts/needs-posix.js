// Before the set-up, so that nobody waits for a build that cannot be used.
if (process.platform === 'win32') {
  console.error(
    'The demo runs virtual tablets, which need Linux or macOS with bash. On Windows, run it in WSL. For real tablets, use "npm start".',
  );
  process.exitCode = 1;
}
