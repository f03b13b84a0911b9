import { createHash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { recordActivity } from '../database/activity.js';
import { Database, isUniqueViolation, type Transaction } from '../database/database.js';
import type { CredentialRow } from '../database/rows.js';
import type { Principal, Role, TokenView } from './principal.js';

type Kind = 'token' | 'link' | 'session';

const LINK_MINUTES = 15;
export const SESSION_MS = 7 * 24 * 3_600_000;
const LAST_USED_PRECISION_MS = 60_000;

/** API tokens, one-time sign-in links and console sessions. Only their hashes are stored. */
@Injectable()
export class AccessService {
  constructor(private readonly database: Database) {}

  async createToken({ name, role }: Principal, actor: string): Promise<string> {
    if (!/^[\p{L}\p{N}][\p{L}\p{N} ._@-]{0,59}$/u.test(name)) {
      const message =
        'A token name has up to 60 letters, digits, spaces and . _ @ -. Pick another.';
      throw new WifleetError('INVALID_INPUT', message);
    }
    const created = this.database.transaction(async (tx) => {
      const summary = `Created the ${role} token "${name}"`;
      await recordActivity(tx, { actor, action: 'create-token', summary });
      return this.issue('token', { name, role, tokenName: name }, tx);
    });
    return created.catch((error: unknown) => {
      if (!isUniqueViolation(error)) throw error;
      throw new WifleetError(
        'CONFLICT',
        `A token named "${name}" exists. Revoke it, or pick another name.`,
      );
    });
  }

  async listTokens(): Promise<TokenView[]> {
    const { credential } = this.database.client;
    const rows = await credential.findMany({
      where: { kind: 'token' },
      orderBy: { createdAt: 'asc' },
    });
    return rows.map((row) => ({
      ...toPrincipal(row),
      createdAt: row.createdAt.toISOString(),
      lastUsedAt: row.lastUsedAt?.toISOString() ?? null,
    }));
  }

  /** Also ends the console sessions that were opened with it. */
  async revokeToken(name: string, actor: string): Promise<void> {
    await this.database.transaction(async (tx) => {
      const { count } = await tx.credential.deleteMany({ where: { tokenName: name } });
      if (count === 0) {
        throw new WifleetError(
          'NOT_FOUND',
          `There is no token named "${name}". "wifleet token list" shows them.`,
        );
      }
      const summary = `Revoked the token "${name}"`;
      await recordActivity(tx, { actor, action: 'revoke-token', summary });
    });
  }

  async createSignInCode(name: string): Promise<string> {
    await this.database.client.credential.deleteMany({ where: { expiresAt: { lt: new Date() } } });
    return this.issue('link', { name, role: 'admin', expiresAt: fromNow(LINK_MINUTES * 60_000) });
  }

  /** Trades a sign-in code, which is then spent, or a token for a session. */
  async openSession(kind: 'link' | 'token', secret: string): Promise<string | undefined> {
    const { credential } = this.database.client;
    const row = await this.find(kind, secret);
    if (!row) return undefined;
    if (
      kind === 'link' &&
      (await credential.deleteMany({ where: { hash: row.hash } })).count === 0
    ) {
      return undefined;
    }
    const parentHash = kind === 'token' ? row.hash : null;
    return this.issue('session', {
      ...toPrincipal(row),
      parentHash,
      expiresAt: fromNow(SESSION_MS),
    });
  }

  async closeSession(secret: string): Promise<void> {
    await this.database.client.credential.deleteMany({
      where: { hash: hashOf(secret), kind: 'session' },
    });
  }

  /** Signs everybody out of the console, and counts the sessions that were open. */
  async closeAllSessions(): Promise<number> {
    const { credential } = this.database.client;
    const open = await credential.count({
      where: { kind: 'session', expiresAt: { gt: new Date() } },
    });
    await credential.deleteMany({ where: { kind: { not: 'token' } } });
    return open;
  }

  async authenticate(kind: 'token' | 'session', secret: string): Promise<Principal | undefined> {
    const row = await this.find(kind, secret);
    if (!row) return undefined;
    if (Date.now() - (row.lastUsedAt?.getTime() ?? 0) > LAST_USED_PRECISION_MS) {
      const where = { hash: row.parentHash ? { in: [row.hash, row.parentHash] } : row.hash };
      // A read must not wait behind a large import for the sake of this note.
      this.database.client.credential
        .updateMany({ where, data: { lastUsedAt: new Date() } })
        .catch(() => undefined);
    }
    return toPrincipal(row);
  }

  private async find(kind: Kind, secret: string): Promise<CredentialRow | undefined> {
    const row = await this.database.client.credential.findUnique({
      where: { hash: hashOf(secret) },
    });
    return row?.kind === kind && (row.expiresAt ?? Infinity) > new Date() ? row : undefined;
  }

  private async issue(
    kind: Kind,
    fields: Principal & Partial<CredentialRow>,
    tx: Transaction = this.database.client,
  ): Promise<string> {
    const secret = `wf${kind.charAt(0)}_${randomBytes(32).toString('base64url')}`;
    const data = { ...fields, kind, hash: hashOf(secret), createdAt: new Date() };
    await tx.credential.createMany({ data });
    return secret;
  }
}

// The secrets are 256 random bits, so a fast hash is enough.
function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

function fromNow(ms: number): Date {
  return new Date(Date.now() + ms);
}

function toPrincipal({ name, role }: CredentialRow): Principal {
  return { name, role: role as Role };
}
