import { Module } from '@nestjs/common';
import { AdbModule } from '../adb/adb.module.js';
import { DevicesModule } from '../devices/devices.module.js';
import { DriftModule } from '../drift/drift.module.js';
import { NetworksModule } from '../networks/networks.module.js';
import { ProvisioningModule } from '../provisioning/provisioning.module.js';
import { RunsModule } from '../runs/runs.module.js';
import { WatchService } from './watch.service.js';

@Module({
  imports: [AdbModule, DevicesModule, DriftModule, NetworksModule, ProvisioningModule, RunsModule],
  providers: [WatchService],
  exports: [WatchService],
})
export class WatchModule {}
