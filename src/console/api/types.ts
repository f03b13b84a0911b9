// The server's types, gathered so that the rest of the console names no server file.
export type { NewToken, Role, TokenView } from '../../access/principal.js';
export type { StationView } from '../../adb/stations.service.js';
export type { Curable, Cure, CureCode } from '../../common/cures.js';
export type { Page } from '../../common/page.js';
export type { TabletDetail, TabletState, TabletView } from '../../tablets/tablet.view.js';
export type { GroupView } from '../../tablets/groups.service.js';
export type { Identified } from '../../tablets/blink.types.js';
export type { TabletImportReport } from '../../tablets/inventory/import/tablet-import.types.js';
export type { Check } from '../../doctor/doctor.js';
export type { Problem, ServerEvent, SessionView } from '../../http/api.types.js';
export type { ActivityView } from '../../networks/activity.service.js';
export type { ColumnMap } from '../../spreadsheet/headers/column-map.js';
export type { ImportChange, ImportReport } from '../../networks/import/report.js';
export type { ImportColumn, ImportField } from '../../formats/source.js';
export type { ImportProblem } from '../../spreadsheet/problems.js';
export type { NetworkView } from '../../networks/network.view.js';
export type { NetworkQuery, Regrouping } from '../../networks/networks.service.js';
export type { UndoReport } from '../../networks/import/undo.service.js';
export type { BackupView } from '../../provisioning/backups.service.js';
export type { HistoryLimit, Trimmed } from '../../runs/history-limit.js';
export type {
  Restart,
  ResultStatus,
  RunKind,
  RunOptions,
  RunSummary,
  RunView,
  Step,
  TabletProgress,
} from '../../runs/run.types.js';
export type { Finding, FindingKind } from '../../wifi/finding.js';
export type {
  EapMethod,
  NetworkPatch,
  OptionName,
  OptionsPatch,
  Phase2Method,
  Security,
} from '../../wifi/network.js';
export type { FieldProblem } from '../../wifi/rules.js';
export type { CaFileView, CaView } from '../../networks/ca.view.js';
export type { OptionDescription } from '../../wifi/options.js';
export type { NetworkHealth } from '../../network-health/health.service.js';
export type { ListedNetwork } from '../../http/controllers/networks.types.js';
