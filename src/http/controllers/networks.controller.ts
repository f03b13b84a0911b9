import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { Principal } from '../../access/principal.js';
import type { Warning } from '../../common/errors.js';
import { type Page, pageOf } from '../../common/page.js';
import { HealthService, type NetworkHealth } from '../../network-health/health.service.js';
import { type NetworkView, toNetworkView } from '../../networks/network.view.js';
import {
  NetworksService,
  type Regrouped,
  type SetResult,
} from '../../networks/networks.service.js';
import { SecretsService } from '../../networks/secrets.service.js';
import { type Ssid, toSsid } from '../../wifi/ssid.js';
import { Caller } from '../guards/access.guard.js';
import { paged, texts } from '../responses/common.js';
import {
  listedNetwork,
  networkCheck,
  networkView,
  regrouped,
  savedNetwork,
} from '../responses/networks.js';
import { Returns, ReturnsNothing } from '../returns.js';
import {
  networkDraft,
  networkEdit,
  networkQuery,
  newNetwork,
  regrouping,
  selection,
  ssidHex,
} from './networks.schemas.js';

const SsidParam = (): ParameterDecorator => Param('ssidHex', { schema: ssidHex });

type SavedNetwork = NetworkView & Pick<SetResult, 'warnings'>;

@ApiTags('networks')
@Controller('api/networks')
export class NetworksController {
  constructor(
    private readonly networks: NetworksService,
    private readonly secrets: SecretsService,
    private readonly health: HealthService,
  ) {}

  @Get()
  @ApiOperation({ summary: 'List networks, without passwords' })
  @Returns(paged(listedNetwork))
  async list(
    @Query({ schema: networkQuery }) query: z.infer<typeof networkQuery>,
  ): Promise<Page<NetworkView & { health?: NetworkHealth }>> {
    const { health = 'any' } = query;
    const matching = await this.networks.find(query);
    const healths = query.health ? await this.health.list() : [];
    const healthOf = new Map(healths.map((entry) => [entry.ssidHex, entry]));
    const found = matching.filter(
      ({ ssid }) => health === 'any' || healthOf.get(ssid)?.state === health,
    );
    const page = pageOf(found, query);
    const items = page.items.map((network) => ({
      ...toNetworkView(network),
      health: healthOf.get(network.ssid),
    }));
    return { ...page, items };
  }

  @Post()
  @ApiOperation({ summary: 'Add a network' })
  @Returns(savedNetwork, 201)
  async add(
    @Body({ schema: newNetwork }) { ssid = '', ssidHex, ...patch }: z.infer<typeof newNetwork>,
    @Caller() caller: Principal,
  ): Promise<SavedNetwork> {
    const name = ssidHex ?? toSsid(ssid);
    return saved(await this.networks.set(name, patch, caller.name, { only: 'add' }));
  }

  @Post('check')
  @ApiOperation({
    summary: 'The errors and warnings that adding or editing would give; nothing is stored',
  })
  @Returns(networkCheck)
  async check(
    @Body({ schema: networkDraft }) { ssid, ssidHex, ...patch }: z.infer<typeof networkDraft>,
    @Caller() caller: Principal,
  ): Promise<{ warnings: Warning[] }> {
    const { warnings = [] } = await this.networks.set(
      ssidHex ?? toSsid(ssid ?? ''),
      patch,
      caller.name,
      { only: ssidHex ? 'edit' : 'add', renameTo: newName(ssid), dryRun: true },
    );
    return { warnings };
  }

  @Post('group')
  @ApiOperation({ summary: 'Change the groups of several networks: of all of them, or of none' })
  @Returns(regrouped)
  regroup(
    @Body({ schema: regrouping }) { ssidHexes, ...change }: z.infer<typeof regrouping>,
    @Caller() caller: Principal,
  ): Promise<Regrouped> {
    return this.networks.regroup(ssidHexes, change, caller.name);
  }

  @Post('remove')
  @ApiOperation({ summary: 'Remove several networks: all of them, or none' })
  @Returns(z.object({ removed: texts }))
  async removeSeveral(
    @Body({ schema: selection }) { ssidHexes }: z.infer<typeof selection>,
    @Caller() caller: Principal,
  ): Promise<{ removed: string[] }> {
    return { removed: await this.networks.remove(ssidHexes, caller.name) };
  }

  @Get(':ssidHex')
  @ApiOperation({ summary: 'One network, without its password' })
  @Returns(networkView)
  async get(@SsidParam() ssid: Ssid): Promise<NetworkView> {
    return toNetworkView(await this.networks.get(ssid));
  }

  @Patch(':ssidHex')
  @ApiOperation({ summary: 'Change the given fields of a network, or its name' })
  @Returns(savedNetwork)
  async edit(
    @SsidParam() ssid: Ssid,
    @Body({ schema: networkEdit }) { ssid: name, ...patch }: z.infer<typeof networkEdit>,
    @Caller() caller: Principal,
  ): Promise<SavedNetwork> {
    const options = { only: 'edit', renameTo: newName(name) } as const;
    return saved(await this.networks.set(ssid, patch, caller.name, options));
  }

  @Delete(':ssidHex')
  @ApiOperation({ summary: 'Remove a network' })
  @ReturnsNothing()
  async remove(@SsidParam() ssid: Ssid, @Caller() caller: Principal): Promise<void> {
    await this.networks.remove([ssid], caller.name);
  }

  @Post(':ssidHex/reveal')
  @ApiOperation({ summary: "Show a network's password, and log that" })
  @Returns(z.object({ password: z.string() }))
  reveal(@SsidParam() ssid: Ssid, @Caller() caller: Principal): Promise<{ password: string }> {
    return this.secrets.reveal(ssid, caller.name);
  }
}

function saved({ network, warnings }: SetResult): SavedNetwork {
  return { ...network, warnings };
}

function newName(name: string | undefined): Ssid | undefined {
  return name === undefined ? undefined : toSsid(name);
}
