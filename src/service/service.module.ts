import { Module } from '@nestjs/common';
import { RunsModule } from '../runs/runs.module.js';
import { WatchModule } from '../watch/watch.module.js';
import { AdbInstallerService } from './adb-installer.service.js';
import { KeyCopyService } from './key-copy.service.js';
import { RestoreService } from './restore.service.js';
import { Shutdown } from './shutdown.js';
import { WatchSwitch } from './watch-switch.js';

const services = [AdbInstallerService, KeyCopyService, RestoreService, Shutdown, WatchSwitch];

@Module({ imports: [RunsModule, WatchModule], providers: services, exports: services })
export class ServiceModule {}
