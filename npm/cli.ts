// The package's command. It is TypeScript because it has to run where there is Node and no Go.
import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { version } from '../package.json';
import { init } from './init.ts';
import { manifest } from './manifest.ts';

const help = `Usage: hitpoint-cache <command> DIR

  init DIR            Copy Hitpoint into the root of a static site, and write a starter sw.js.
    --upgrade         Replace library files of another version. sw.js is never replaced.

  manifest DIR        List a site's files with their revisions in DIR/precache.js.
    --exclude PATH    Leave out a file or folder, relative to DIR. It may be repeated.
    --max-size BYTES  Leave out larger files. The default is 2097152.
    --json            Print the list as JSON, and write nothing.

  --help, --version`;

class UsageError extends Error {}

function run(args: string[]): string {
  if (args.includes('--help') || args.includes('-h')) return help;
  if (args.includes('--version')) return version;
  const [command, ...rest] = args;
  if (command === 'init') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: { upgrade: { type: 'boolean', default: false } },
    });
    return init(folderOf(positionals), values.upgrade);
  }
  if (command === 'manifest') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: {
        exclude: { type: 'string', multiple: true, default: [] },
        'max-size': { type: 'string', default: '2097152' },
        json: { type: 'boolean', default: false },
      },
    });
    const { exclude, json, 'max-size': maxSize } = values;
    if (!/^\d+$/.test(maxSize)) throw new UsageError(`--max-size must be a number of bytes, not "${maxSize}"`);
    return manifest(folderOf(positionals), { exclude, json, maxSize: Number(maxSize) });
  }
  throw new UsageError(command ? `unknown command "${command}"` : 'name a command');
}

function folderOf([folder, ...others]: string[]): string {
  if (!folder || others.length) throw new UsageError("name one folder: the site's root");
  const found = statSync(folder, { throwIfNoEntry: false });
  if (!found?.isDirectory()) throw new Error(`${folder} ${found ? 'is not a folder' : 'does not exist'}`);
  return folder;
}

try {
  console.log(run(process.argv.slice(2)));
} catch (error) {
  const { message, code } = error as NodeJS.ErrnoException;
  const misused = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS');
  console.error(`hitpoint-cache: ${message}${misused ? `\n\n${help}` : ''}`);
  process.exitCode = misused ? 2 : 1;
}
