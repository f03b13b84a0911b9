import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AccessService } from '../access/access.service.js';
import { StationsService } from '../adb/stations.service.js';
import { AppModule } from '../app.module.js';
import type { Settings } from '../common/settings.js';
import { AdoptionService } from '../tablets/adoption.service.js';
import { TabletsService } from '../tablets/tablets.service.js';
import { ExposureService } from '../tablets/exposure.service.js';
import { LearnedPasswordsService } from '../tablets/learned-passwords.service.js';
import { LifecycleService } from '../tablets/lifecycle.service.js';
import { GroupsService } from '../tablets/groups.service.js';
import { BlinkService } from '../tablets/blink.service.js';
import { TabletImportService } from '../tablets/inventory/import/tablet-import.service.js';
import { AuditService } from '../audit/audit.service.js';
import { DriftReportService } from '../audit/drift-report.service.js';
import { HealthService } from '../network-health/health.service.js';
import { WatchService } from '../watch/watch.service.js';
import { ActivityService } from '../networks/activity.service.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { ImportService } from '../networks/import/import.service.js';
import { NetworksService } from '../networks/networks.service.js';
import { SecretsService } from '../networks/secrets.service.js';
import { UndoService } from '../networks/import/undo.service.js';
import { BackupsRepository } from '../provisioning/backups.repository.js';
import { ProvisionService } from '../provisioning/provision.service.js';
import { RetireService } from '../provisioning/retire.service.js';
import { RollbackService } from '../provisioning/rollback.service.js';
import { RunsService } from '../runs/runs.service.js';
import { StatusService } from '../status/status.service.js';
import { WebhookService } from '../status/webhook/webhook.service.js';

const SERVICES = {
  access: AccessService,
  activity: ActivityService,
  adoption: AdoptionService,
  audit: AuditService,
  backups: BackupsRepository,
  catalogue: CatalogueService,
  deviceImports: TabletImportService,
  devices: TabletsService,
  exposure: ExposureService,
  groups: GroupsService,
  health: HealthService,
  identify: BlinkService,
  imports: ImportService,
  learned: LearnedPasswordsService,
  lifecycle: LifecycleService,
  networks: NetworksService,
  provision: ProvisionService,
  reports: DriftReportService,
  retire: RetireService,
  rollback: RollbackService,
  runs: RunsService,
  secrets: SecretsService,
  stations: StationsService,
  status: StatusService,
  undo: UndoService,
  watch: WatchService,
  webhook: WebhookService,
};

export type Services = {
  [Name in keyof typeof SERVICES]: InstanceType<(typeof SERVICES)[Name]>;
} & {
  close(): Promise<void>;
};

export function servicesOf(app: INestApplicationContext): Services {
  const instances = Object.entries(SERVICES).map(([name, type]) => [name, app.get<object>(type)]);
  return { ...Object.fromEntries(instances), close: () => app.close() } as Services;
}

export async function openServices(settings: Settings): Promise<Services> {
  const options = { logger: false, abortOnError: false } as const;
  return servicesOf(await NestFactory.createApplicationContext(AppModule.with(settings), options));
}
