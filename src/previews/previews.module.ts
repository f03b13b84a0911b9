import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database/database.module.js';
import { PreviewsRepository } from './previews.repository.js';
import { PreviewsService } from './previews.service.js';

@Module({
  imports: [DatabaseModule],
  providers: [PreviewsRepository, PreviewsService],
  exports: [PreviewsService],
})
export class PreviewsModule {}
