import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Vault } from '../database/keys/vault.js';
import type { Catalogue } from '../networks/catalogue.js';
import type { NetworkProfile } from '../wifi/network.js';

/** Passwords with which tablets have joined, and that the catalogue does not have. */
@Injectable()
export class LearnedPasswordsRepository {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  /** `network` is the catalogue's, and `password` is the tablet's own for it. */
  async keep(
    serial: string,
    network: NetworkProfile,
    password: string,
    catalogue: Catalogue,
  ): Promise<void> {
    const { learnedPassword } = this.database.client;
    const key = { serial, ssidHex: network.ssid };
    const hashes = {
      passwordHash: catalogue.passwordHash({ ssid: network.ssid, password }),
      catalogueHash: catalogue.passwordHash(network),
    };
    // Seeing it again must not move its date.
    if ((await learnedPassword.count({ where: { ...key, ...hashes } })) > 0) return;
    const sealedPassword = this.vault.seal(password, `learned ${serial} ${network.ssid}`);
    const data = { ...hashes, sealedPassword, seenAt: new Date() };
    await learnedPassword.upsert({
      where: { serial_ssidHex: key },
      create: { ...key, ...data },
      update: data,
    });
  }
}
