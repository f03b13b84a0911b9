import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Subject } from 'rxjs';
import { type Attachment, pluggingKey, stateProblem } from '../adb/attachment.js';
import type { Station } from '../adb/station.js';
import type { StationScan } from '../adb/stations.service.js';
import { type Build, readBuild } from '../android/build-info.js';
import { type Failure, toFailure } from '../common/errors.js';
import { pauseFor } from '../common/poll.js';
import { Settings } from '../common/settings.js';

/** An attached device, and what it says of itself. */
export interface Presence {
  station: Station;
  attachment: Attachment;
  build?: Build;
  failure?: Failure;
}

interface Answer {
  station: Station;
  build?: Build;
  failure?: Failure;
  done: Promise<void>;
  /** Resolves when it has answered, or when a list has waited long enough for it. */
  patience: Promise<void>;
}

const PATIENCE_MS = 2000;

/** Asks each attached device who it is, once for as long as it stays plugged in. */
@Injectable()
export class PresenceService implements OnModuleDestroy {
  /** Emits when a device has answered. */
  readonly changes = new Subject<void>();
  private readonly answers = new Map<string, Answer>();
  private readonly shutdown = new AbortController();

  constructor(private readonly settings: Settings) {}

  /** `wait`: for a slow device's answer, rather than list it without one. */
  async describe(scans: readonly StationScan[], wait: boolean): Promise<Presence[]> {
    for (const scan of scans) this.forgetUnplugged(scan);
    const describeOne = async (station: Station, attachment: Attachment): Promise<Presence> => {
      const problem = stateProblem(attachment.state);
      if (problem) return { station, attachment, failure: problem };
      const answer = this.answers.get(pluggingKey(attachment)) ?? this.ask(station, attachment);
      await (wait ? answer.done : answer.patience);
      return { station, attachment, build: answer.build, failure: answer.failure };
    };
    return Promise.all(
      scans.flatMap(({ station, attachments }) =>
        attachments.map((one) => describeOne(station, one)),
      ),
    );
  }

  /** A run's probe is fresher than an earlier answer, and saves asking. */
  remember(station: Station, attachment: Attachment, build: Build): void {
    const done = Promise.resolve();
    this.answers.set(pluggingKey(attachment), { station, build, done, patience: done });
  }

  onModuleDestroy(): void {
    this.shutdown.abort();
  }

  private ask(station: Station, attachment: Attachment): Answer {
    const signal = AbortSignal.any([this.shutdown.signal]);
    const done = readBuild(station.link(attachment, signal), this.settings.deadlines.list)
      .then((build) => void (answer.build = build))
      .catch((error: unknown) => void (answer.failure = toFailure(error)))
      .then(() => this.changes.next());
    const patience = Promise.race([done, pauseFor(PATIENCE_MS, signal)]);
    const answer: Answer = { station, done, patience };
    this.answers.set(pluggingKey(attachment), answer);
    return answer;
  }

  private forgetUnplugged({ station, attachments }: StationScan): void {
    const present = new Set(attachments.map(pluggingKey));
    for (const [key, answer] of this.answers) {
      if (answer.station === station && !present.has(key)) this.answers.delete(key);
    }
  }
}
