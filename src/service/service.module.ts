import { Module } from '@nestjs/common';
import { Shutdown } from './shutdown.js';

const services = [Shutdown];

@Module({ providers: services, exports: services })
export class ServiceModule {}
