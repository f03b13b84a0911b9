import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database/database.module.js';
import { PreviewsModule } from '../previews/previews.module.js';
import { ActivityService } from './activity.service.js';
import { CatalogueRepository } from './catalogue.repository.js';
import { CatalogueService } from './catalogue.service.js';
import { DerivedKeysService } from './derived-keys.service.js';
import { DerivedKeysRepository } from './derived-keys.repository.js';
import { EditsRepository } from './edits/edits.repository.js';
import { ActivityRepository } from './history/activity.repository.js';
import { WritesRepository } from './history/writes.repository.js';
import { ConfirmationService } from './import/confirmation.service.js';
import { ImportService } from './import/import.service.js';
import { NetworksService } from './networks.service.js';
import { SecretsService } from './secrets.service.js';
import { UndoService } from './import/undo.service.js';

const services = [
  ActivityService,
  CatalogueService,
  DerivedKeysService,
  ImportService,
  NetworksService,
  SecretsService,
  UndoService,
  WritesRepository,
];

const internals = [
  ActivityRepository,
  CatalogueRepository,
  ConfirmationService,
  DerivedKeysRepository,
  EditsRepository,
];

@Module({
  imports: [DatabaseModule, PreviewsModule],
  providers: [...services, ...internals],
  exports: services,
})
export class NetworksModule {}
