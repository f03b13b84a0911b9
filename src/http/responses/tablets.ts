import { z } from 'zod';
import { CAP_SOURCES } from '../../android/network-cap.js';
import { DRIFT_CAUSES, LIFECYCLES } from '../../tablets/state/tablet-state.js';
import { count, failure, texts, time } from './common.js';
import { finding, runKind } from './runs.js';

const textOrNull = z.string().nullable();

export const tabletView = z
  .object({
    id: z.string().describe('Names the tablet in a request. It is the serial, once that is known'),
    serial: textOrNull,
    name: textOrNull,
    groups: texts,
    model: z.string(),
    release: z.string().describe('The Android version, such as 7.1.1'),
    api: z.int().nullable(),
    state: z
      .enum(['new', 'in-sync', 'drifted', 'unconfirmed', 'failed', 'out-of-date'])
      .meta({ id: 'TabletState' }),
    driftCause: z
      .enum(DRIFT_CAUSES)
      .meta({ id: 'DriftCause' })
      .nullable()
      .describe('For drifted, where provisioning is not simply the cure'),
    lifecycle: z.enum(LIFECYCLES).meta({ id: 'Lifecycle' }),
    note: z.string(),
    lacks: texts.describe('The networks that it is missing, or has an old password for'),
    lacksKnown: z.boolean().describe('false until it has been read, when lacks may name too many'),
    lacksCount: count.describe('The length of lacks, which a brief list cuts short'),
    forgetWarning: textOrNull.describe('What forgetting it would hide'),
    unsupportedCount: count.describe('How many of its networks it cannot hold'),
    cap: z
      .object({ limit: count, source: z.enum(CAP_SOURCES) })
      .meta({ id: 'NetworkCap' })
      .nullable()
      .describe('The most networks that it keeps'),
    outOfDate: z.boolean(),
    driftCount: count,
    error: failure.nullable(),
    needsTap: z.boolean().describe('Somebody has to answer a prompt on its screen'),
    attached: z.boolean(),
    connection: textOrNull.describe("adb's word for it, such as device or unauthorized"),
    place: textOrNull.describe("Equal to place in a run's results while it stays attached"),
    station: z.string(),
    host: textOrNull,
    address: z.string(),
    usbPath: textOrNull,
    hub: textOrNull,
    checkedAt: time.nullable(),
    enrolledAt: time.nullable(),
    wifiMac: textOrNull,
    battery: z.number().nullable().describe('Percent'),
    root: textOrNull.describe('Its way to root, or none'),
    seenAt: time.nullable(),
    outOfDateSince: time.nullable(),
    bringIn: z.boolean().describe('It is in service, not attached, and not in sync'),
    withoutRoot: z.boolean(),
  })
  .meta({ id: 'TabletView' });

export const tabletDetail = tabletView
  .extend({
    findings: z.array(finding),
    wantedNetworks: count,
    heldSinceRetiring: texts.describe('Listed networks put on it since it was retired'),
  })
  .meta({ id: 'TabletDetail' });

export const identified = z
  .object({ id: z.string(), seconds: z.number(), message: z.string() })
  .meta({ id: 'Identified' });

export const backupView = z
  .object({
    runId: z.string().describe('Pass it as run to a rollback'),
    runKind,
    takenAt: time,
    networkCount: count,
    first: z.boolean().describe('The tablet as wifleet first found it'),
  })
  .meta({ id: 'BackupView' });

export const stationView = z
  .object({
    name: z.string(),
    address: z.string(),
    healthy: z.boolean(),
    tablets: count,
    error: failure.nullable(),
    warning: textOrNull,
  })
  .meta({ id: 'StationView' });
