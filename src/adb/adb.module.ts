import { Module } from '@nestjs/common';
import { StationsService } from './stations.service.js';

@Module({ providers: [StationsService], exports: [StationsService] })
export class AdbModule {}
