import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { DatabaseModule } from '../database/database.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { TabletsModule } from '../tablets/tablets.module.js';
import { StatusService } from './status.service.js';
import { PostedProblemsRepository } from './webhook/posted-problems.repository.js';
import { WebhookService } from './webhook/webhook.service.js';

@Module({
  imports: [AuditModule, DatabaseModule, NetworksModule, TabletsModule],
  providers: [StatusService, PostedProblemsRepository, WebhookService],
  exports: [StatusService, WebhookService],
})
export class StatusModule {}
