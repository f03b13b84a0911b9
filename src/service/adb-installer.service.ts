// Google's terms forbid passing its SDK on, so each admin fetches adb for themselves.
import { createHash } from 'node:crypto';
import { createWriteStream, mkdtempSync, renameSync, rmSync } from 'node:fs';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { join, posix } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { Entry, Options, ZipFile } from 'yauzl';
import { systemCode, WifleetError } from '../common/errors.js';
import { fetchedAdbFolder } from '../common/find-adb.js';
import { cannotWrite } from '../common/private-file.js';
import { type PinnedFile, Settings } from '../common/settings.js';
import { createInHome } from '../database/home.js';

export interface AdbOffer {
  url: string;
  termsUrl: string;
}

/** Platform-Tools 37.0.0. The address and its hash are those that scrcpy builds with. */
const GOOGLE_WINDOWS_ZIP: PinnedFile = {
  url: 'https://dl.google.com/android/repository/platform-tools_r37.0.0-win.zip',
  sha256: '4fe305812db074cea32903a489d061eb4454cbc90a49e8fea677f4b7af764918',
};
const TERMS_URL = 'https://developer.android.com/studio/terms';
const IS_WINDOWS = process.platform === 'win32';
const NEEDED_FILES = IS_WINDOWS ? ['adb.exe', 'AdbWinApi.dll', 'AdbWinUsbApi.dll'] : ['adb'];
/** Nothing else is unpacked, so no name in the zip decides where a file goes. */
const UNPACKED_PATHS = [...NEEDED_FILES, 'NOTICE.txt'].map((name) => `platform-tools/${name}`);
const MAX_ZIP_MB = 50;
const MAX_REDIRECTS = 5;
const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;

/** Puts Google's adb in the data folder of a computer that has none. */
@Injectable()
export class AdbInstallerService {
  constructor(private readonly settings: Settings) {}

  /** `null` when there is an adb already, or no zip is known for this system. */
  offer(): AdbOffer | null {
    const zip = this.wantedZip();
    return zip ? { url: zip.url, termsUrl: TERMS_URL } : null;
  }

  async download(): Promise<void> {
    const zip = this.requireWantedZip();
    await this.install(zip, await fetchZip(zip.url));
  }

  /** For a computer that is offline, or behind a proxy. */
  async installFrom(upload: Readable): Promise<void> {
    const zip = this.requireWantedZip();
    await this.install(zip, await readZip(upload));
  }

  private wantedZip(): PinnedFile | undefined {
    const { hasAdb, adbZip } = this.settings;
    if (hasAdb) return undefined;
    const google = IS_WINDOWS ? GOOGLE_WINDOWS_ZIP : undefined;
    const url = adbZip.url || google?.url;
    const sha256 = adbZip.sha256 || google?.sha256;
    return url && sha256 ? { url, sha256 } : undefined;
  }

  private requireWantedZip(): PinnedFile {
    const zip = this.wantedZip();
    if (zip) return zip;
    const message = this.settings.hasAdb
      ? 'This computer has an adb already, and wifleet uses that one.'
      : "wifleet fetches adb only on Windows. Install it with this system's package manager.";
    throw new WifleetError('CONFLICT', message);
  }

  /** The folder appears whole or not at all. */
  private async install({ url, sha256 }: PinnedFile, bytes: Buffer): Promise<void> {
    if (createHash('sha256').update(bytes).digest('hex') !== sha256.toLowerCase()) {
      throw failed(
        `That is not the file that wifleet expects, so nothing was installed. It may be another version, cut short, or a proxy's own page. Download ${url} in a browser, and choose that file.`,
      );
    }
    const { home } = this.settings;
    const folder = fetchedAdbFolder(home);
    const draft = createInHome(home, () => mkdtempSync(`${folder}.part-`));
    try {
      await unpack(bytes, draft);
      // Another request may have finished meanwhile, and its adb may be running.
      if (this.settings.hasAdb) return;
      rmSync(folder, { recursive: true, force: true });
      renameSync(draft, folder);
    } catch (error) {
      if (error instanceof WifleetError) throw error;
      throw systemCode(error) ? cannotWrite(folder, error) : failed('The zip file is damaged.');
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
}

function failed(message: string): WifleetError {
  return new WifleetError('ADB_INSTALL_FAILED', message);
}

async function fetchZip(url: string): Promise<Buffer> {
  let cause: string;
  try {
    const response = await get(url, AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS));
    if (response.statusCode === 200) return await readZip(response);
    response.destroy();
    cause = `the server answered ${response.statusCode}`;
  } catch (error) {
    if (error instanceof WifleetError) throw error;
    cause = systemCode(error) ?? 'the connection failed';
  }
  throw failed(
    `adb could not be downloaded (${cause}). This computer may be offline, or behind a proxy. Download ${url} in a browser, and choose that file.`,
  );
}

/** Node's `fetch` cannot connect under Wine, where this is tested. The hash makes a redirect safe. */
async function get(url: string, signal: AbortSignal, redirects = 0): Promise<IncomingMessage> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    (url.startsWith('https:') ? https : http).get(url, { signal }, resolve).on('error', reject);
  });
  const { location } = response.headers;
  if (!location || redirects === MAX_REDIRECTS) return response;
  response.destroy();
  return get(new URL(location, url).href, signal, redirects + 1);
}

async function readZip(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_ZIP_MB * 1024 * 1024)
      throw failed(`That file has over ${MAX_ZIP_MB} MB, so it is not adb's zip file.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function unpack(bytes: Buffer, folder: string): Promise<void> {
  const { default: yauzl } = await import('yauzl');
  const zip = await promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(bytes, {
    lazyEntries: true,
  });
  const entries = new Map<string, Entry>();
  zip.on('entry', (entry: Entry) => {
    if (UNPACKED_PATHS.includes(entry.fileName)) entries.set(posix.basename(entry.fileName), entry);
    zip.readEntry();
  });
  await new Promise((resolve, reject) => zip.on('end', resolve).on('error', reject).readEntry());
  const missing = NEEDED_FILES.find((name) => !entries.has(name));
  if (missing) throw failed(`The zip file has no ${missing}. It may be for another system.`);
  for (const [name, entry] of entries) {
    const content = await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
    await pipeline(content, createWriteStream(join(folder, name), { mode: 0o700, flush: true }));
  }
}
