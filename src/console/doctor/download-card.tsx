import type { ReactNode } from 'react';
import { Card } from '../ui/card';
import { DownloadButton } from '../ui/download-button';

interface Props {
  title: string;
  verb: string;
  path: string;
  fileName: string;
  children: ReactNode;
}

export function DownloadCard({ title, verb, children, ...download }: Props): ReactNode {
  return (
    <Card title={title}>
      <div className="padded stack">
        <p>{children}</p>
        <DownloadButton {...download}>{verb}</DownloadButton>
      </div>
    </Card>
  );
}
