import { Module } from '@nestjs/common';
import { DevicesModule } from '../devices/devices.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { RunsModule } from '../runs/runs.module.js';
import { AuditService } from './audit.service.js';
import { DriftReportService } from './drift-report.service.js';
import { DriftService } from './drift.service.js';
import { HealthService } from './health/health.service.js';

const services = [AuditService, DriftReportService, DriftService, HealthService];

@Module({
  imports: [DevicesModule, NetworksModule, RunsModule],
  providers: services,
  exports: services,
})
export class DriftModule {}
