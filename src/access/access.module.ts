import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database/database.module.js';
import { AccessService } from './access.service.js';
import { CredentialsRepository } from './credentials.repository.js';

@Module({
  imports: [DatabaseModule],
  providers: [AccessService, CredentialsRepository],
  exports: [AccessService],
})
export class AccessModule {}
