import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '../database/database.js';
import { Vault } from '../database/keys/vault.js';
import type { Catalogue } from '../networks/catalogue.js';
import type { NetworkProfile } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';

export interface LearnedPassword {
  serial: string;
  ssid: Ssid;
  passwordHash: string;
  /** Of the catalogue's password when this one was found. */
  catalogueHash: string;
  seenAt: Date;
  isDismissed: boolean;
}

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
    const sealedPassword = this.vault.seal(password, contextOf(serial, network.ssid));
    const data = { ...hashes, sealedPassword, seenAt: new Date(), isDismissed: false };
    await learnedPassword.upsert({
      where: { serial_ssidHex: key },
      create: { ...key, ...data },
      update: data,
    });
  }

  /** Oldest first. */
  async list(ssid?: Ssid): Promise<LearnedPassword[]> {
    const rows = await this.database.client.learnedPassword.findMany({
      where: { ssidHex: ssid },
      omit: { sealedPassword: true },
      orderBy: [{ seenAt: 'asc' }, { serial: 'asc' }],
    });
    return rows.map(({ ssidHex, ...row }) => ({ ...row, ssid: ssidHex as Ssid }));
  }

  /** `undefined` if it has been adopted or replaced since it was listed. */
  async reveal({ serial, ssid, passwordHash }: LearnedPassword): Promise<string | undefined> {
    const where = { serial, ssidHex: ssid, passwordHash };
    const row = await this.database.client.learnedPassword.findFirst({ where });
    return row
      ? this.vault.open(row.sealedPassword, contextOf(serial, ssid)).toString()
      : undefined;
  }

  /** On every tablet that has the same password. */
  async dismiss({ ssid, passwordHash }: LearnedPassword, tx: Transaction): Promise<void> {
    const where = { ssidHex: ssid, passwordHash };
    await tx.learnedPassword.updateMany({ where, data: { isDismissed: true } });
  }

  /** From every tablet that has the same password. */
  async remove({ ssid, passwordHash }: LearnedPassword): Promise<void> {
    const where = { ssidHex: ssid, passwordHash };
    await this.database.client.learnedPassword.deleteMany({ where });
  }
}

function contextOf(serial: string, ssid: Ssid): string {
  return `learned ${serial} ${ssid}`;
}
