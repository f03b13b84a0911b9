import { type DynamicModule, Module } from '@nestjs/common';
import { AccessModule } from './access/access.module.js';
import { AdbModule } from './adb/adb.module.js';
import type { Settings } from './common/settings.js';
import { SettingsModule } from './common/settings.module.js';
import { TabletsModule } from './tablets/tablets.module.js';
import { AuditModule } from './audit/audit.module.js';
import { NetworksModule } from './networks/networks.module.js';
import { ProvisioningModule } from './provisioning/provisioning.module.js';
import { RunsModule } from './runs/runs.module.js';
import { StatusModule } from './status/status.module.js';
import { WatchModule } from './watch/watch.module.js';

const features = [
  AccessModule,
  AdbModule,
  TabletsModule,
  AuditModule,
  NetworksModule,
  ProvisioningModule,
  RunsModule,
  StatusModule,
  WatchModule,
];

/** Every service, with no HTTP: the command line uses it as it is, and the service adds routes. */
@Module({ imports: features, exports: features })
export class AppModule {
  static with(settings: Settings): DynamicModule {
    return { module: AppModule, imports: [SettingsModule.with(settings)] };
  }
}
