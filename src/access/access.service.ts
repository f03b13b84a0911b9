import { createHash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { recordActivity } from '../database/activity.js';
import { Database, isUniqueViolation, type Transaction } from '../database/database.js';
import type { CredentialRow } from '../database/rows.js';
import { CredentialsRepository, type NewCredential } from './credentials.repository.js';
import {
  type Principal,
  type Role,
  SIGN_OUT_REASONS,
  type SignOutReason,
  type TokenView,
} from './principal.js';
import { findConfusion, requireValidName } from './token-name.js';

const LINK_MS = 15 * 60_000;
export const SESSION_MS = 7 * 24 * 3_600_000;
const LAST_USED_PRECISION_MS = 60_000;
/** As `issue` writes it. */
const SIGN_IN_CODE = /wfl_[\w-]{43}/;

/** API tokens, one-time sign-in links and console sessions. Only their hashes are stored. */
@Injectable()
export class AccessService {
  constructor(
    private readonly database: Database,
    private readonly credentials: CredentialsRepository,
  ) {}

  /** A name that could pass for another is refused, unless `onConfusion` is there to be told. */
  async createToken(
    { name, role }: Principal,
    actor: string,
    onConfusion?: (message: string) => void,
  ): Promise<string> {
    requireValidName(name);
    const created = this.database.transaction(async (tx) => {
      const names = (await this.credentials.tokens(tx)).map((token) => token.name);
      const token = await this.issue({ kind: 'token', name, role, tokenName: name }, tx);
      const confusion = findConfusion(name, names);
      if (confusion && !onConfusion) throw confusion;
      if (confusion) onConfusion?.(confusion.message);
      const summary = `Created the ${role} token "${name}"`;
      await recordActivity(tx, { actor, action: 'create-token', summary });
      return token;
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
    return (await this.credentials.tokens()).map((row) => ({
      ...toPrincipal(row),
      createdAt: row.createdAt.toISOString(),
      lastUsedAt: row.lastUsedAt?.toISOString() ?? null,
    }));
  }

  /** Also ends the console sessions that were opened with it. */
  async revokeToken(name: string, actor: string): Promise<void> {
    await this.database.transaction(async (tx) => {
      if (!(await this.credentials.removeToken(name, tx))) {
        const message = `There is no token named "${name}". Check its name in the list of tokens.`;
        throw new WifleetError('NOT_FOUND', message);
      }
      const summary = `Revoked the token "${name}"`;
      await recordActivity(tx, { actor, action: 'revoke-token', summary });
    });
  }

  async createSignInCode(name: string): Promise<string> {
    await this.credentials.removeExpired();
    return this.issue({ kind: 'link', name, role: 'admin', expiresAt: fromNow(LINK_MS) });
  }

  /** Trades a sign-in code, which is then spent, or a token for a session. */
  async openSession(kind: 'link' | 'token', secret: string): Promise<string | undefined> {
    const row = await this.find(kind, secret);
    if (!row) return undefined;
    if (kind === 'link' && !(await this.credentials.remove(row.hash, kind))) return undefined;
    return this.issue({
      ...toPrincipal(row),
      kind: 'session',
      parentHash: kind === 'token' ? row.hash : null,
      expiresAt: fromNow(SESSION_MS),
    });
  }

  /** Only somebody who can run wifleet on its computer gets a link. Colleagues get tokens. */
  async isLinkSession(secret: string): Promise<boolean> {
    return (await this.find('session', secret))?.parentHash === null;
  }

  async closeSession(secret: string, actor: string): Promise<void> {
    if (!(await this.credentials.remove(hashOf(secret), 'session'))) return;
    await recordActivity(this.database.client, {
      actor,
      action: 'sign-out',
      summary: 'Signed out',
    });
  }

  /** Signs everybody out of the console, and counts the sessions that were open. */
  closeAllSessions(actor: string): Promise<number> {
    return this.database.transaction(async (tx) => {
      await recordActivity(tx, { actor, action: 'sign-out', summary: 'Signed everybody out' });
      return this.credentials.endAllSessions(tx);
    });
  }

  /** For a session that `authenticate` has refused. */
  async whySignedOut(secret: string): Promise<SignOutReason> {
    const row = await this.credentials.find(hashOf(secret));
    return SIGN_OUT_REASONS.find((reason) => reason === row?.kind) ?? 'expired';
  }

  async authenticate(kind: 'token' | 'session', secret: string): Promise<Principal | undefined> {
    const row = await this.find(kind, secret);
    if (!row) return undefined;
    if (Date.now() - (row.lastUsedAt?.getTime() ?? 0) > LAST_USED_PRECISION_MS) {
      // A read must not wait behind a large import for the sake of this note.
      this.credentials.markUsed([row.hash, row.parentHash ?? row.hash]).catch(() => undefined);
    }
    return toPrincipal(row);
  }

  private async find(
    kind: NewCredential['kind'],
    secret: string,
  ): Promise<CredentialRow | undefined> {
    const row = await this.credentials.find(hashOf(secret));
    return row?.kind === kind && (row.expiresAt ?? Infinity) > new Date() ? row : undefined;
  }

  private async issue(fields: Omit<NewCredential, 'hash'>, tx?: Transaction): Promise<string> {
    const secret = `wf${fields.kind.charAt(0)}_${randomBytes(32).toString('base64url')}`;
    await this.credentials.add({ ...fields, hash: hashOf(secret) }, tx);
    return secret;
  }
}

/** The code of a sign-in link that is anywhere in this text. */
export function signInCodeIn(text: string): string | undefined {
  return SIGN_IN_CODE.exec(text)?.[0];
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
