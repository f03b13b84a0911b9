import { type DynamicModule, Module } from '@nestjs/common';
import { ServiceModule } from '../service/service.module.js';
import { BackupController } from './controllers/backup.controller.js';
import { CatalogueController } from './controllers/catalogue.controller.js';
import { DevicesController } from './controllers/devices.controller.js';
import { DocsController } from './controllers/docs.controller.js';
import { DoctorController } from './controllers/doctor.controller.js';
import { EventsController } from './controllers/events.controller.js';
import { FirstTabletController } from './controllers/first-tablet.controller.js';
import { HistoryLimitController } from './controllers/history-limit.controller.js';
import { HistoryController } from './controllers/history.controller.js';
import { ImportsController } from './controllers/imports.controller.js';
import { NetworksHealthController } from './controllers/networks-health.controller.js';
import { NetworksOptionsController } from './controllers/networks-options.controller.js';
import { NetworksPasswordsController } from './controllers/networks-passwords.controller.js';
import { NetworksController } from './controllers/networks.controller.js';
import { RestoreController } from './controllers/restore.controller.js';
import { RunsController } from './controllers/runs.controller.js';
import { ServiceController } from './controllers/service.controller.js';
import { SessionController } from './controllers/session.controller.js';
import { StatusController } from './controllers/status.controller.js';
import { TokensController } from './controllers/tokens.controller.js';
import { EventsService } from './events.service.js';
import { AccessGuard } from './guards/access.guard.js';
import { LocalAdminGuard } from './guards/local-admin.guard.js';

@Module({
  imports: [ServiceModule],
  controllers: [
    SessionController,
    NetworksHealthController,
    StatusController,
    NetworksPasswordsController,
    NetworksController,
    NetworksOptionsController,
    CatalogueController,
    ImportsController,
    DevicesController,
    RunsController,
    HistoryController,
    HistoryLimitController,
    DoctorController,
    BackupController,
    RestoreController,
    ServiceController,
    FirstTabletController,
    TokensController,
    EventsController,
    DocsController,
  ],
  providers: [AccessGuard, LocalAdminGuard, EventsService],
})
export class HttpModule {
  /** `app` exports the services that the controllers call. */
  static over(app: DynamicModule): DynamicModule {
    return { module: HttpModule, imports: [app] };
  }
}
