import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '../database/database.js';
import type { CredentialRow } from '../database/rows.js';
import type { SignOutReason } from './principal.js';

/** A session that somebody else has ended stays until it expires, with the reason as its kind. */
export type CredentialKind = 'token' | 'link' | 'session' | Exclude<SignOutReason, 'expired'>;

export type NewCredential = Pick<CredentialRow, 'hash' | 'name' | 'role'> &
  Partial<CredentialRow> & { kind: CredentialKind };

@Injectable()
export class CredentialsRepository {
  constructor(private readonly database: Database) {}

  find(hash: string): Promise<CredentialRow | null> {
    return this.database.client.credential.findUnique({ where: { hash } });
  }

  tokens(tx: Transaction = this.database.client): Promise<CredentialRow[]> {
    return tx.credential.findMany({ where: { kind: 'token' }, orderBy: { createdAt: 'asc' } });
  }

  async add(credential: NewCredential, tx: Transaction = this.database.client): Promise<void> {
    await tx.credential.createMany({ data: { ...credential, createdAt: new Date() } });
  }

  async markUsed(hashes: string[]): Promise<void> {
    const where = { hash: { in: hashes } };
    await this.database.client.credential.updateMany({ where, data: { lastUsedAt: new Date() } });
  }

  /** Of several callers at once, only one gets `true`. */
  async remove(hash: string, kind: CredentialKind): Promise<boolean> {
    return (await this.database.client.credential.deleteMany({ where: { hash, kind } })).count > 0;
  }

  async removeExpired(): Promise<void> {
    await this.database.client.credential.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  }

  /** Also ends its sessions. Gives `false` if there is no such token. */
  async removeToken(tokenName: string, tx: Transaction): Promise<boolean> {
    await tx.credential.updateMany({
      where: { kind: 'session', parent: { tokenName } },
      data: ended('token-revoked'),
    });
    return (await tx.credential.deleteMany({ where: { tokenName } })).count > 0;
  }

  /** Also removes unused links. Gives the number of sessions that were open. */
  async endAllSessions(tx: Transaction): Promise<number> {
    await tx.credential.deleteMany({ where: { kind: 'link' } });
    const where = { kind: 'session', expiresAt: { gt: new Date() } };
    return (await tx.credential.updateMany({ where, data: ended('everybody-signed-out') })).count;
  }
}

function ended(kind: CredentialKind): Pick<CredentialRow, 'kind' | 'parentHash'> {
  return { kind, parentHash: null };
}
