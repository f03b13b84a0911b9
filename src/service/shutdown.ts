import { once } from 'node:events';
import { Injectable } from '@nestjs/common';

/** Where a signal, the stop command and the console's Quit all ask the service to end. */
@Injectable()
export class Shutdown {
  private readonly controller = new AbortController();
  readonly requested: Promise<unknown> = once(this.controller.signal, 'abort');

  get isRequested(): boolean {
    return this.controller.signal.aborted;
  }

  request(): void {
    this.controller.abort();
  }
}
