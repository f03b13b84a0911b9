export const ROLES = ['admin', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

/** Who is asking. */
export interface Principal {
  name: string;
  role: Role;
}

export interface TokenView extends Principal {
  createdAt: string;
  lastUsedAt: string | null;
}

/** Why a console session no longer works. A session that is no longer stored counts as expired. */
export const SIGN_OUT_REASONS = ['token-revoked', 'everybody-signed-out', 'expired'] as const;
export type SignOutReason = (typeof SIGN_OUT_REASONS)[number];
