import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database/database.module.js';
import { DevicesModule } from '../devices/devices.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { BackupsService } from './backups.service.js';
import { InspectorService } from './inspector.service.js';
import { JournalService } from './journal.service.js';
import { MergerService } from './merger.service.js';
import { ProvisionService } from './provision.service.js';
import { RewriterService } from './rewriter.service.js';
import { RollbackService } from './rollback.service.js';
import { RunsRepository } from './runs.repository.js';
import { RunsService } from './runs.service.js';
import { VisitorService } from './visitor.service.js';

const exported = [
  BackupsService,
  InspectorService,
  ProvisionService,
  RollbackService,
  RunsRepository,
  RunsService,
];

@Module({
  imports: [DatabaseModule, DevicesModule, NetworksModule],
  providers: [...exported, JournalService, MergerService, RewriterService, VisitorService],
  exports: exported,
})
export class ProvisioningModule {}
