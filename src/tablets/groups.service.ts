import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { sortedNaturally } from '../common/text.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { knownGroup } from '../networks/known-group.js';
import { TabletsService } from './tablets.service.js';
import { TabletsRepository } from './tablets.repository.js';

export interface GroupView {
  name: string;
  networks: number;
  tablets: number;
}

/** A group exists for as long as a network or a tablet is in it. */
@Injectable()
export class GroupsService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly tablets: TabletsRepository,
    private readonly devices: TabletsService,
  ) {}

  async list(): Promise<GroupView[]> {
    const groups = new Map<string, GroupView>();
    const count = (members: Iterable<{ groups: string[] }>, kind: 'networks' | 'tablets'): void => {
      for (const member of members) {
        for (const name of member.groups) {
          const group = groups.get(name) ?? { name, networks: 0, tablets: 0 };
          groups.set(name, { ...group, [kind]: group[kind] + 1 });
        }
      }
    };
    count((await this.catalogue.current()).bySsid.values(), 'networks');
    count(await this.tablets.list(), 'tablets');
    return sortedNaturally(groups.values(), ({ name }) => name);
  }

  /** The groups whose networks a tablet, or any tablet of a group, gets. None means all networks. */
  async scopeOf({ device, group }: { device?: string; group?: string }): Promise<string[]> {
    if (device !== undefined && group !== undefined) {
      throw new WifleetError('INVALID_INPUT', 'Give a device or a group, not both.');
    }
    if (device !== undefined) return (await this.devices.get(device)).groups;
    if (group === undefined) return [];
    return [
      knownGroup(
        group,
        (await this.list()).map(({ name }) => name),
      ),
    ];
  }
}
