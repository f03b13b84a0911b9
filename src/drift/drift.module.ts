import { Module } from '@nestjs/common';
import { AdbModule } from '../adb/adb.module.js';
import { DevicesModule } from '../devices/devices.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { ProvisioningModule } from '../provisioning/provisioning.module.js';
import { AuditService } from './audit.service.js';
import { DriftReportService } from './drift-report.service.js';
import { WatchService } from './watch.service.js';

@Module({
  imports: [AdbModule, DevicesModule, NetworksModule, ProvisioningModule],
  providers: [AuditService, DriftReportService, WatchService],
  exports: [AuditService, DriftReportService, WatchService],
})
export class DriftModule {}
