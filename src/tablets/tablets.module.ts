import { Module } from '@nestjs/common';
import { AdbModule } from '../adb/adb.module.js';
import { DatabaseModule } from '../database/database.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { PreviewsModule } from '../previews/previews.module.js';
import { AdoptionService } from './adoption.service.js';
import { BlinkService } from './blink.service.js';
import { ExposureService } from './exposure.service.js';
import { GroupsService } from './groups.service.js';
import { IdentityRepository } from './identity/identity.repository.js';
import { IdentityService } from './identity/identity.service.js';
import { PresenceService } from './identity/presence.service.js';
import { TabletImportRepository } from './inventory/import/tablet-import.repository.js';
import { TabletImportService } from './inventory/import/tablet-import.service.js';
import { LastSeenRepository } from './inventory/last-seen.repository.js';
import { LastSeenService } from './inventory/last-seen.service.js';
import { LeasesRepository } from './leases.repository.js';
import { LearnedPasswordsRepository } from './learned-passwords.repository.js';
import { LearnedPasswordsService } from './learned-passwords.service.js';
import { LeasesService } from './leases.service.js';
import { LifecycleService } from './lifecycle.service.js';
import { HoldingsService } from './state/holdings.service.js';
import { OutOfDateService } from './state/out-of-date.service.js';
import { TabletsRepository } from './tablets.repository.js';
import { TabletsService } from './tablets.service.js';
import { TargetsService } from './targets.service.js';

const services = [
  AdoptionService,
  TabletImportRepository,
  TabletImportService,
  TabletsService,
  GroupsService,
  BlinkService,
  IdentityRepository,
  IdentityService,
  LastSeenRepository,
  LastSeenService,
  LeasesRepository,
  LeasesService,
  HoldingsService,
  LearnedPasswordsRepository,
  LearnedPasswordsService,
  LifecycleService,
  ExposureService,
  OutOfDateService,
  PresenceService,
  TabletsRepository,
  TargetsService,
];

@Module({
  imports: [AdbModule, DatabaseModule, NetworksModule, PreviewsModule],
  providers: services,
  exports: services,
})
export class TabletsModule {}
