import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database/database.module.js';
import { ActivityService } from './activity.service.js';
import { CatalogueService } from './catalogue.service.js';
import { DerivedKeysService } from './derived-keys.service.js';
import { WritesRepository } from './history/writes.repository.js';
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

@Module({ imports: [DatabaseModule], providers: services, exports: services })
export class NetworksModule {}
