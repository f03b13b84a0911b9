import { useMutation } from '@tanstack/react-query';
import { FileUp } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { plural } from '../lib/format';
import { Button } from '../ui/button';
import { ErrorNotice } from '../ui/notice';
import type { Source } from './import-request';

const MAX_MEGABYTES = 20;

export function DropZone({ onChoose }: { onChoose: (source: Source) => void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  const open = useMutation({
    mutationFn: readFiles,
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
          An Excel or CSV file with a column for the network name and one for the password. Wi-Fi
          profiles from Windows, Apple, ChromeOS, Linux or eduroam work too, as do the text of QR
          codes and a tablet’s own store. Drop as many files as you have.
        </p>
        <Button look="primary" busy={open.isPending} onClick={() => input.current?.click()}>
          Choose a file
        </Button>
        <input
          ref={input}
          type="file"
          multiple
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

async function readFiles(files: File[]): Promise<Source> {
  const [first, ...others] = files;
  if (!first) throw new Error('That was no file. Drop one from your file manager.');
  const name =
    others.length > 0 ? `${first.name} and ${plural(others.length, 'more file')}` : first.name;
  if (files.reduce((sum, { size }) => sum + size, 0) > MAX_MEGABYTES * 2 ** 20) {
    const verb = others.length > 0 ? 'are' : 'is';
    throw new Error(
      `${name} ${verb} larger than ${MAX_MEGABYTES} MB. Check that it is the right file.`,
    );
  }
  return { name, files: await Promise.all(files.map(copyOf)) };
}

async function copyOf(file: File): Promise<File> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(
      `${file.name} cannot be read. If it is a folder, open it and drop the files in it.`,
    );
  });
  return new File([bytes], file.name);
}
