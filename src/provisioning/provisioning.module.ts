import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database/database.module.js';
import { TabletsModule } from '../tablets/tablets.module.js';
import { AuditModule } from '../audit/audit.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { RunsModule } from '../runs/runs.module.js';
import { BackupsService } from './backups.service.js';
import { JournalService } from './journal.service.js';
import { LiveMethodService } from './live/live-method.service.js';
import { ProvisionService } from './provision.service.js';
import { RollbackService } from './rollback.service.js';
import { KeyFormsRepository } from './store/key-forms.repository.js';
import { StoreMethodService } from './store/store-method.service.js';
import { ReplacementService } from './store/replacement.service.js';

const exported = [BackupsService, ProvisionService, RollbackService];

@Module({
  imports: [DatabaseModule, TabletsModule, AuditModule, NetworksModule, RunsModule],
  providers: [
    ...exported,
    JournalService,
    KeyFormsRepository,
    LiveMethodService,
    StoreMethodService,
    ReplacementService,
  ],
  exports: exported,
})
export class ProvisioningModule {}
