import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Subject } from 'rxjs';
import { type Attachment, pluggingKey, stateProblem } from '../../adb/attachment.js';
import type { AdbLink } from '../../adb/link.js';
import type { Station } from '../../adb/station.js';
import type { StationScan } from '../../adb/stations.service.js';
import { type Build, readBuild } from '../../android/read/build-info.js';
import { readHardwareId } from '../../android/recognise.js';
import { toFailure } from '../../common/errors.js';
import { pauseFor } from '../../common/poll.js';
import { Settings } from '../../common/settings.js';
import { needsHardwareId, type Presence } from './presence.js';
import { explainUnauthorized } from './unauthorized.js';
import type { TabletSummary } from '../tablet-record.js';

interface Question {
  done: Promise<void>;
  /** Resolves when it has been answered, or when a list has waited long enough for it. */
  patience: Promise<void>;
}

interface Answer extends Omit<Presence, 'attachment'> {
  forBuild?: Question;
  forHardwareId?: Question;
  /** After a failure, when it may be asked again. */
  retryAt?: number;
}

const PATIENCE_MS = 2000;

/** Asks each attached device who it is. An answer holds for as long as it stays plugged in. */
@Injectable()
export class PresenceService implements OnModuleDestroy {
  /** Emits when a device has answered. */
  readonly changes = new Subject<void>();
  private readonly answers = new Map<string, Answer>();
  private readonly shutdown = new AbortController();

  constructor(private readonly settings: Settings) {}

  /** `wait`: for a slow device's answer, rather than list it without one. */
  async describe(
    scans: readonly StationScan[],
    known: readonly TabletSummary[],
    wait: boolean,
  ): Promise<Presence[]> {
    for (const scan of scans) this.forgetUnplugged(scan);
    const until = wait ? 'done' : 'patience';
    const { deadlines } = this.settings;
    const describeOne = async (station: Station, attachment: Attachment): Promise<Presence> => {
      const problem =
        explainUnauthorized(attachment, scans, known) ?? stateProblem(attachment.state);
      if (problem) return { station, attachment, failure: problem };
      const answer = this.answerOf(station, attachment);
      if (answer.failure && performance.now() > (answer.retryAt ?? Infinity))
        Object.assign(answer, { forBuild: undefined, retryAt: undefined });
      answer.forBuild ??= this.ask(answer, attachment, async (link) => ({
        build: await readBuild(link, deadlines.list),
        failure: undefined,
      }));
      await answer.forBuild[until];
      // Root is asked only of a device that has the serial of tablets which have granted it.
      const namesakes = known.filter(
        ({ reportedSerial }) => reportedSerial === answer.build?.serial,
      );
      const hadRoot = namesakes.some(({ hardwareId }) => hardwareId !== null);
      if (hadRoot && needsHardwareId({ station, attachment }, namesakes.length)) {
        answer.forHardwareId ??= this.ask(answer, attachment, async (link) => ({
          hardwareId: await readHardwareId(link, deadlines),
        }));
        await answer.forHardwareId[until];
      }
      const { build, hardwareId, failure } = answer;
      return { station, attachment, build, hardwareId, failure };
    };
    return Promise.all(
      scans.flatMap(({ station, attachments }) =>
        attachments.map((one) => describeOne(station, one)),
      ),
    );
  }

  /** A run's probe is fresher than an earlier answer, and saves asking. */
  remember(station: Station, attachment: Attachment, build: Build): void {
    const answer = this.answerOf(station, attachment);
    const done = Promise.resolve();
    Object.assign(answer, { build, failure: undefined, forBuild: { done, patience: done } });
    // Root may have been granted since.
    if (answer.hardwareId === null) answer.forHardwareId = undefined;
  }

  onModuleDestroy(): void {
    this.shutdown.abort();
  }

  private answerOf(station: Station, attachment: Attachment): Answer {
    const answer = this.answers.get(pluggingKey(attachment)) ?? { station };
    this.answers.set(pluggingKey(attachment), answer);
    return answer;
  }

  private ask(
    answer: Answer,
    attachment: Attachment,
    read: (link: AdbLink) => Promise<Partial<Answer>>,
  ): Question {
    const signal = AbortSignal.any([this.shutdown.signal]);
    const done = read(answer.station.link(attachment, signal))
      .catch((error: unknown) => (answer.build ? {} : { failure: toFailure(error) }))
      .then((said) => {
        Object.assign(answer, said);
        if (answer.failure) answer.retryAt = performance.now() + this.settings.deadlines.reconnect;
        this.changes.next();
      });
    return { done, patience: Promise.race([done, pauseFor(PATIENCE_MS, signal)]) };
  }

  private forgetUnplugged({ station, attachments }: StationScan): void {
    const present = new Set(attachments.map(pluggingKey));
    for (const [key, answer] of this.answers) {
      if (answer.station === station && !present.has(key)) this.answers.delete(key);
    }
  }
}
