import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { DatabaseModule } from '../database/database.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { PreviewsModule } from '../previews/previews.module.js';
import { RunsModule } from '../runs/runs.module.js';
import { TabletsModule } from '../tablets/tablets.module.js';
import { BackupsRepository } from './backups.repository.js';
import { KeyFormsRepository } from './key-forms.repository.js';
import { PlanPreviewsService } from './plan-previews.service.js';
import { ProvisionService } from './provision.service.js';
import { RetireService } from './retire.service.js';
import { RollbackService } from './rollback.service.js';
import { WriteService } from './write.service.js';

const exported = [BackupsRepository, ProvisionService, RetireService, RollbackService];

@Module({
  imports: [AuditModule, DatabaseModule, NetworksModule, PreviewsModule, RunsModule, TabletsModule],
  providers: [...exported, KeyFormsRepository, PlanPreviewsService, WriteService],
  exports: exported,
})
export class ProvisioningModule {}
