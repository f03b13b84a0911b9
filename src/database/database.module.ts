import { Global, Module } from '@nestjs/common';
import { Settings } from '../common/settings.js';
import { Database } from './database.js';
import { type OpenedDatabase, openDatabase } from './open.js';
import { Vault } from './keys/vault.js';

const OPENED = Symbol('opened database');

@Global()
@Module({
  providers: [
    { provide: OPENED, inject: [Settings], useFactory: openDatabase },
    { provide: Database, inject: [OPENED], useFactory: ({ database }: OpenedDatabase) => database },
    { provide: Vault, inject: [OPENED], useFactory: ({ vault }: OpenedDatabase) => vault },
  ],
  exports: [Database, Vault],
})
export class DatabaseModule {}
