export type {
  Activity as ActivityRow,
  Backup as BackupRow,
  Credential as CredentialRow,
  Lease as LeaseRow,
  Network as NetworkRow,
  Run as RunRow,
  RunTablet as RunTabletRow,
  Tablet as TabletRow,
} from './generated/sqlite/client.js';
export type { Transaction } from './database.js';
