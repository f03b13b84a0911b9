import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database/database.module.js';
import { TabletsModule } from '../tablets/tablets.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { RunsRepository } from './runs.repository.js';
import { RunsService } from './runs.service.js';
import { TabletRunnerService } from './tablet-runner.service.js';

@Module({
  imports: [DatabaseModule, TabletsModule, NetworksModule],
  providers: [RunsRepository, RunsService, TabletRunnerService],
  exports: [RunsRepository, RunsService],
})
export class RunsModule {}
