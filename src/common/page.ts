export interface PageRequest {
  offset: number;
  limit: number;
}

export interface Page<T> extends PageRequest {
  items: T[];
  total: number;
}

export function pageOf<T>(all: readonly T[], { offset, limit }: PageRequest): Page<T> {
  return { items: all.slice(offset, offset + limit), total: all.length, offset, limit };
}
