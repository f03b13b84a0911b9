import { Injectable } from '@nestjs/common';
import { BLINK_SECONDS, blinkScreen } from '../android/blink.js';
import { stateProblem } from '../adb/attachment.js';
import { toError } from '../common/errors.js';
import { Settings } from '../common/settings.js';
import type { Identified } from './blink.types.js';
import { type Target, TargetsService } from './targets.service.js';

/** Shows which of many tablets that look alike is which. It needs no root, and stores nothing. */
@Injectable()
export class BlinkService {
  constructor(
    private readonly settings: Settings,
    private readonly targets: TargetsService,
  ) {}

  async identify(id: string): Promise<Identified> {
    const target = (await this.targets.resolve({ devices: [id] })).targets[0] as Target;
    if ('failure' in target) throw toError(target.failure);
    const { label, station, attachment } = target;
    const problem = target.unauthorized ?? stateProblem(attachment.state);
    if (problem) throw toError(problem);
    const link = station.link(attachment, new AbortController().signal);
    await blinkScreen(link, this.settings.deadlines);
    const message = `Look for the screen that goes on and off for the next ${BLINK_SECONDS} seconds.`;
    return { id: label, seconds: BLINK_SECONDS, message };
  }
}
