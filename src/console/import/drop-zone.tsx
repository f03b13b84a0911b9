import { useMutation } from '@tanstack/react-query';
import { FileUp } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Button } from '../ui/button';
import { ErrorNotice } from '../ui/notice';
import type { Source } from './import-request';

const MAX_MEGABYTES = 20;

export function DropZone({ onChoose }: { onChoose: (source: Source) => void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  const open = useMutation({
    mutationFn: readFile,
    onSuccess: (source) => onChoose(source),
    gcTime: 0,
  });
  return (
    <>
      <div
        className={`drop-zone empty ${isOver ? 'over' : ''}`}
        onDragOver={(event) => {
          event.preventDefault();
          setOver(true);
        }}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          setOver(false);
          open.mutate([...event.dataTransfer.files]);
        }}
      >
        <FileUp />
        <strong>Drop your list of networks here</strong>
        <p>
          An Excel or CSV file with a column for the network name and one for the password. A
          tablet’s wpa_supplicant.conf or WifiConfigStore.xml works too.
        </p>
        <Button look="primary" busy={open.isPending} onClick={() => input.current?.click()}>
          Choose a file
        </Button>
        <input
          ref={input}
          type="file"
          hidden
          onChange={({ target }) => {
            open.mutate([...(target.files ?? [])]);
            // So that the same file can be chosen again once it is corrected.
            target.value = '';
          }}
        />
      </div>
      <ErrorNotice error={open.error} />
    </>
  );
}

async function readFile([file, ...others]: File[]): Promise<Source> {
  if (!file || others.length > 0) throw new Error('Choose one file at a time.');
  if (file.size > MAX_MEGABYTES * 2 ** 20)
    throw new Error(
      `${file.name} is larger than ${MAX_MEGABYTES} MB. Check that it is the right file.`,
    );
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read. Check that it is a file, and not a folder.`);
  });
  return { name: file.name, bytes };
}
