import { WifleetError } from '../../common/errors.js';
import { newId } from '../../common/ids.js';
import { commandFailed } from '../shell/root.js';
import { chain, type Parts, sequence, waitUntil } from '../shell/script.js';
import { type Snapshot, snapshotCommands, toSnapshot } from '../read/snapshot.js';
import { md5Of, SHELL_ID, STAGING_PREFIX } from '../shell/staging.js';
import type { AndroidTablet } from '../tablet.js';
import { CHANGE_PART } from './changes-file.js';
import { FRAMEWORK_PID, type AddNetworkSupport } from '../read/add-network-support.js';

export interface Applied {
  snapshot: Snapshot;
  /** What each section of the file printed. It may quote a secret. */
  parts: Parts<string>;
}

const REMOVE_STAGING = `rm -rf ${STAGING_PREFIX}*`;
const UNUSED_FILE_NAPS = 30;
/** Android waits up to 500 ms for each save, and lists every network after it. */
const MS_FOR_A_CHANGE = 1500;

/** The requests that ask a running Android to change its networks. */
export class LiveWriter {
  /** The file has been pushed, and may have been run. */
  mayHaveApplied = false;
  private staging = '';
  private hash = '';

  constructor(private readonly tablet: AndroidTablet) {}

  /** Stops what an earlier run may still be applying, and makes a private folder. */
  async prepare(): Promise<void> {
    const s = (this.staging = STAGING_PREFIX + newId());
    // If the cable is pulled before the file is run, the secrets do not stay on the tablet.
    const removeIfUnused = sequence(
      'exec </dev/null >/dev/null 2>&1',
      `n=0; while [ -d ${s} ] && [ $((n+=1)) -le ${UNUSED_FILE_NAPS} ]; do sleep 2; done`,
      `[ -e ${s}/begun ] || rm -rf ${s}`,
    );
    const { prepare } = await this.tablet.run({
      prepare: chain(
        `{ ${REMOVE_STAGING}; umask 077; }`,
        `mkdir ${s}`,
        this.tablet.root !== null && `chown ${SHELL_ID}:${SHELL_ID} ${s}`,
        `{ (${removeIfUnused}) & }`,
      ),
    });
    if (prepare?.exitCode !== 0) throw commandFailed('make a staging folder', prepare?.text ?? '');
  }

  async push(file: Buffer, onProgress: (sent: number) => void): Promise<void> {
    this.hash = md5Of(file);
    const timeoutMs = this.tablet.deadlines.push;
    await this.tablet.link.push(file, `${this.staging}/changes`, { timeoutMs, onProgress });
  }

  /** Runs the pushed file, waits for Android to save, and looks at the result. */
  async apply(offer: AddNetworkSupport, count: number, onChange: () => void): Promise<Applied> {
    const { tablet, mayHaveApplied } = this;
    const { bufferedSave } = tablet.deadlines;
    const storeHash = `$(md5sum ${tablet.storePath} 2>&1)`;
    this.mayHaveApplied = true;
    const parts = await tablet.run<string>(
      {
        file: `s=${this.staging}; c=$s/changes; ok=; ${chain('h=$(md5sum $c)', `{ [ "\${h%% *}" = ${this.hash} ] || ! echo the bytes differ; }`, 'ok=1')}`,
        ids: `[ "$(${FRAMEWORK_PID})" = "${offer.frameworkPid.replace(/[^\d ]/g, '')}" ] || { ok=; false; }`,
        before: tablet.root !== null && `h=${storeHash}`,
        apply: '[ "$ok" ] && echo >$s/begun && . $c',
        tidy: 'rm -rf $s',
        saved:
          tablet.root !== null &&
          `[ "$ok" ] && ${waitUntil(`[ "${storeHash}" != "$h" ]`, bufferedSave, tablet.api)}`,
        ...snapshotCommands(tablet, { offer: !tablet.root }),
      },
      {
        waitMs: bufferedSave + count * MS_FOR_A_CHANGE,
        onStart: (name) => name.startsWith(CHANGE_PART) && onChange(),
      },
    );
    if (parts.file?.exitCode !== 0 || parts.ids?.exitCode !== 0) {
      this.mayHaveApplied = mayHaveApplied;
      throw parts.file?.exitCode === 0
        ? restartedMeanwhile()
        : commandFailed('read the pushed changes', parts.file?.text ?? '');
    }
    return { snapshot: toSnapshot(tablet, parts), parts };
  }

  async tidy(): Promise<void> {
    await this.tablet.run({ tidy: REMOVE_STAGING });
  }
}

function restartedMeanwhile(): WifleetError {
  return new WifleetError(
    'ANDROID_NOT_RUNNING',
    'Android restarted during the run, so nothing was changed. Let the tablet finish starting, and run this again.',
  );
}
