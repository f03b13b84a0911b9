import { Module } from '@nestjs/common';
import { AdbModule } from '../adb/adb.module.js';
import { DatabaseModule } from '../database/database.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { AdoptionService } from './adoption.service.js';
import { DevicesService } from './devices.service.js';
import { GroupsService } from './groups.service.js';
import { IdentityService } from './identity.service.js';
import { LeasesService } from './leases.service.js';
import { PresenceService } from './presence.service.js';
import { TabletsRepository } from './tablets.repository.js';
import { TargetsService } from './targets.service.js';

const services = [
  AdoptionService,
  DevicesService,
  GroupsService,
  IdentityService,
  LeasesService,
  PresenceService,
  TabletsRepository,
  TargetsService,
];

@Module({
  imports: [AdbModule, DatabaseModule, NetworksModule],
  providers: services,
  exports: services,
})
export class DevicesModule {}
