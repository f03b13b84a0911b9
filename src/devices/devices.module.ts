import { Module } from '@nestjs/common';
import { AdbModule } from '../adb/adb.module.js';
import { DatabaseModule } from '../database/database.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { AdoptionService } from './adoption.service.js';
import { DevicesService } from './devices.service.js';
import { GroupsService } from './groups.service.js';
import { IdentifyService } from './identify.service.js';
import { IdentityService } from './identity.service.js';
import { DeviceImportService } from './import/device-import.service.js';
import { LastSeenService } from './last-seen.service.js';
import { LeasesService } from './leases.service.js';
import { OutOfDateService } from './out-of-date.service.js';
import { PresenceService } from './presence.service.js';
import { TabletsRepository } from './tablets.repository.js';
import { TargetsService } from './targets.service.js';

const services = [
  AdoptionService,
  DeviceImportService,
  DevicesService,
  GroupsService,
  IdentifyService,
  IdentityService,
  LastSeenService,
  LeasesService,
  OutOfDateService,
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
