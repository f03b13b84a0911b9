import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { request } from '../api/client';
import { useAction } from '../api/use-action';
import { Button } from './button';
import { ErrorNotice } from './notice';

interface Props {
  method?: 'GET' | 'POST';
  path: string;
  fileName: string;
  onDone?: () => void;
  children: ReactNode;
}

/** For a file that takes a while to make, and can be refused: a plain link would show neither. */
export function DownloadButton({
  method = 'POST',
  path,
  fileName,
  onDone,
  children,
}: Props): ReactNode {
  const download = useAction({
    mutationFn: async () => {
      const link = document.createElement('a');
      link.href = URL.createObjectURL(await (await request(method, path)).blob());
      link.download = fileName;
      link.click();
      URL.revokeObjectURL(link.href);
    },
    onSuccess: onDone,
  });
  return (
    <>
      <Button icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
        {children}
      </Button>
      <ErrorNotice error={download.error} />
    </>
  );
}
