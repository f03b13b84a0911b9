// The build generates `openapi.generated.ts` from the OpenAPI document. It has a type for every
// response schema with an `id`. Those below are parts of requests, or are generic.
import type { Cure, OptionName, paths } from './openapi.generated';

export type * from './openapi.generated';

type JsonBody<Operation> = Operation extends {
  requestBody: { content: { 'application/json': infer Body } };
}
  ? Body
  : never;

export type NetworkPatch = JsonBody<paths['/api/networks/{ssidHex}']['patch']>;
export type OptionsPatch = Pick<NetworkPatch, OptionName>;
export type Regrouping = Omit<JsonBody<paths['/api/networks/group']['post']>, 'ssidHexes'>;

type ListQuery = NonNullable<paths['/api/networks']['get']['parameters']['query']>;

/** A query string has only text, so the document gives a yes or no as a string. */
export type NetworkQuery = Pick<ListQuery, 'search' | 'group' | 'sort' | 'order'> & {
  expiring?: boolean;
};

/** Field name to a header, a column letter, or '' for "no column holds this field". */
export type ColumnMap = Record<string, string>;

export interface Page<Item> {
  items: Item[];
  total: number;
  offset: number;
  limit: number;
}

/** An error or a warning, as far as showing it goes. */
export interface Curable {
  message: string;
  cure?: Cure | undefined;
}
