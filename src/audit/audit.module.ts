import { Module } from '@nestjs/common';
import { TabletsModule } from '../tablets/tablets.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { RunsModule } from '../runs/runs.module.js';
import { AuditService } from './audit.service.js';
import { DriftReportService } from './drift-report.service.js';
import { DriftService } from './drift.service.js';
import { HealthService } from '../network-health/health.service.js';

const services = [AuditService, DriftReportService, DriftService, HealthService];

@Module({
  imports: [TabletsModule, NetworksModule, RunsModule],
  providers: services,
  exports: services,
})
export class AuditModule {}
