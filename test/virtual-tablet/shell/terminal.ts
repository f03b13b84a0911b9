// Real pseudo-terminals, from util-linux's `script`. What runs on one leads a session of its own,
// so it reports its process group on the lifeline.
import { quote } from './paths.js';
import { LIFELINE } from './processes.js';
import { hostProgram } from './toolset.js';

const program = (name: string) => quote(hostProgram(name));

function onTerminal(mode: string, argv: string[], redirections = ''): string {
  const inner = `${program('stty')} ${mode}; echo $$ >&${LIFELINE}; exec ${argv.map(quote).join(' ')} ${redirections}`;
  return `SHELL=${program('bash')} exec ${program('script')} -qfe -E never -c ${quote(inner)}`;
}

/** bash that runs a program as adbd runs `exec:` from Android 7 (shell_service.cpp). */
export function onRawTerminal(argv: string[]): string {
  return `${onTerminal('raw -echo', argv)} /dev/null`;
}

/**
 * bash that runs a program as Magisk 28.1 does (su.cpp, pts.cpp). Each stream that is a terminal is
 * replaced by a second, cooked one. su copies its stdin there whatever that is, and closes the
 * terminal when stdin ends.
 */
export function behindSecondTerminal(argv: string[]): string {
  const kept = '$keep 3<&- 4>&- 5>&-';
  const run = `${onTerminal('sane', ['sh', '-c', `eval "exec \\"\\$@\\" ${kept}"`, 'sh', ...argv])} /dev/null`;
  const cat = program('cat');
  return `
export keep=
[ -t 0 ] || keep+=' <&3'; [ -t 1 ] || keep+=' >&4'; [ -t 2 ] || keep+=' 2>&5'
[ -t 0 ] || [ -t 1 ] || [ -t 2 ] || exec ${argv.map(quote).join(' ')}
exec 3<&0 4>&1 5>&2
[ -t 0 ] && ${run}
[ -p /dev/stdin ] || ${run} </dev/null >/dev/null
exec 6< <(${run} </dev/null); command=$!
${cat} <&6 & output=$!
{ while read -r _; do :; done; kill $output; } <&3 >/dev/null 2>&1 4>&- 5>&- & input=$!
wait $output 2>/dev/null; kill $input 2>/dev/null; wait $command`;
}
