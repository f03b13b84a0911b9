import { Module } from '@nestjs/common';
import { AdbModule } from '../adb/adb.module.js';
import { TabletsModule } from '../tablets/tablets.module.js';
import { AuditModule } from '../audit/audit.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { ProvisioningModule } from '../provisioning/provisioning.module.js';
import { RunsModule } from '../runs/runs.module.js';
import { WatchService } from './watch.service.js';

@Module({
  imports: [AdbModule, TabletsModule, AuditModule, NetworksModule, ProvisioningModule, RunsModule],
  providers: [WatchService],
  exports: [WatchService],
})
export class WatchModule {}
