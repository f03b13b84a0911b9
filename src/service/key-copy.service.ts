import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { systemCode, WifleetError } from '../common/errors.js';
import { Settings } from '../common/settings.js';
import { recordActivity } from '../database/activity.js';
import { Database } from '../database/database.js';
import { KEY_VARIABLE } from '../database/keys/key.js';
import { Vault } from '../database/keys/vault.js';
import { readPreferences, savePreferences } from './preferences.js';

/** `in-setting`: it comes from WIFLEET_KEY, so whoever set that has it elsewhere. */
export const KEY_COPY_STATES = ['saved', 'unsaved', 'in-setting'] as const;
export type KeyCopyState = (typeof KEY_COPY_STATES)[number];

/** Hands the key out to be kept elsewhere, and knows whether that was done for the present key. */
@Injectable()
export class KeyCopyService {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async state(): Promise<KeyCopyState> {
    if (this.vault.keySource === KEY_VARIABLE) return 'in-setting';
    const key = await readFile(this.vault.keySource).catch(() => undefined);
    const { savedKeyHash } = readPreferences(this.settings.home);
    return key && hashOf(key) === savedKeyHash ? 'saved' : 'unsaved';
  }

  async handOut(actor: string): Promise<Buffer> {
    if (this.vault.keySource === KEY_VARIABLE) {
      const message = `The key is in the setting ${KEY_VARIABLE}, not in a file. Keep a copy of that setting.`;
      throw new WifleetError('CONFLICT', message);
    }
    const key = await this.readKeyFile();
    const summary = 'Downloaded a copy of the key';
    await recordActivity(this.database.client, { actor, action: 'download-key', summary });
    return key;
  }

  /** Only the admin knows that a download has reached a safe place. */
  async markSaved(): Promise<void> {
    savePreferences(this.settings.home, { savedKeyHash: hashOf(await this.readKeyFile()) });
  }

  private async readKeyFile(): Promise<Buffer> {
    // Each transaction first checks the key, and so follows a rotation by another process.
    await this.database.transaction(() => Promise.resolve());
    const path = this.vault.keySource;
    try {
      return await readFile(path);
    } catch (error) {
      const message = `Cannot read the key file ${path} (${systemCode(error)}). Put it back before wifleet is stopped, or export your networks now.`;
      throw new WifleetError('KEY_MISSING', message);
    }
  }
}

function hashOf(key: Buffer): string {
  return createHash('sha256').update(key).digest('hex');
}
