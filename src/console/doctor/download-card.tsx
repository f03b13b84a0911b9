import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { request } from '../api/client';
import { useAction } from '../api/use-action';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { ErrorNotice } from '../ui/notice';

interface Props {
  title: string;
  verb: string;
  path: string;
  fileName: string;
  children: ReactNode;
}

/** For a file that takes a while to make, and can be refused: a plain link would show neither. */
export function DownloadCard({ title, verb, path, fileName, children }: Props): ReactNode {
  const download = useAction({
    mutationFn: async () => {
      const link = document.createElement('a');
      link.href = URL.createObjectURL(await (await request('POST', path)).blob());
      link.download = fileName;
      link.click();
      URL.revokeObjectURL(link.href);
    },
  });
  return (
    <Card title={title}>
      <div className="padded stack">
        <p>{children}</p>
        <Button icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
          {verb}
        </Button>
        <ErrorNotice error={download.error} />
      </div>
    </Card>
  );
}
