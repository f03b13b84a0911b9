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

export interface NewToken extends Principal {
  /** The secret, which is not stored. */
  token: string;
}
