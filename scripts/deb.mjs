// Builds the Debian package from what `npm run build` has made: npm run deb -- [--arch arm64]
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';

/** Debian's names for the machines that every native dependency has a binary for, and Node's. */
const CPUS = { amd64: 'x64', arm64: 'arm64' };
const PARTS = 'config/linux/debian';
const HOME = 'usr/lib/boresight';
const DOCS = 'usr/share/doc/boresight';
const LICENCE = /^(licen[cs]e|copying|notice)/i;

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const { arch, out } = parseArgs({
  options: {
    arch: { type: 'string', default: process.arch === 'x64' ? 'amd64' : process.arch },
    out: { type: 'string', default: '.' },
  },
}).values;
if (!Object.hasOwn(CPUS, arch)) {
  console.error(`--arch must be one of: ${Object.keys(CPUS).join(', ')}`);
  process.exit(2);
}

const root = fs.mkdtempSync(join(tmpdir(), 'boresight-deb-'));
const at = (...path) => join(root, ...path);
const read = (path) => fs.readFileSync(path, 'utf8');
const pathsIn = (folder) => fs.readdirSync(at(folder), { recursive: true });
const run = (program, args, cwd) => execFileSync(program, args, { cwd, stdio: ['ignore', 2, 2] });
const remove = (path) => fs.rmSync(path, { recursive: true, force: true });

function write(path, content) {
  fs.mkdirSync(dirname(at(path)), { recursive: true });
  fs.writeFileSync(at(path), content);
}

/** Whatever Node never loads on this machine. */
function isBaggage(path) {
  const prebuild = /prebuilds\/([^/]+)/.exec(path)?.[1];
  if (prebuild && prebuild !== `linux-${CPUS[arch]}`) return true;
  return (
    /(^|\/)\.|(^|\/)@types$|[.-]musl(\.node)?$/.test(path) ||
    /\.(map|[cm]?ts|md|markdown|cpp|h|gyp|sh|py|html|png)$/i.test(path) ||
    /(^|\/)node_modules\/(@[^/]+\/)?[^/@]+\/(tests?|docs?|examples?|benchmarks?)$/.test(path)
  );
}

/** Gives the licences of the libraries, for the copyright file. */
function addProgram() {
  const parts = [
    'dist',
    'config',
    'hil/scenarios',
    'hil/examples',
    'package.json',
    'package-lock.json',
  ];
  const filter = (path) => path !== PARTS;
  for (const part of parts) fs.cpSync(part, at(HOME, part), { recursive: true, filter });
  const machine = ['--os=linux', '--libc=glibc', `--cpu=${CPUS[arch]}`];
  const quietly = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
  run('npm', ['ci', '--omit=dev', '--ignore-scripts', ...machine, ...quietly], at(HOME));
  remove(at(HOME, 'package-lock.json'));
  const licences = [];
  for (const path of pathsIn(HOME).sort()) {
    const file = at(HOME, path);
    const isLicence = LICENCE.test(path.split('/').at(-1)) && !/\.[cm]?js$/.test(path);
    if (isLicence && fs.existsSync(file) && fs.statSync(file).isFile()) {
      licences.push(`== ${dirname(path).replace(/^.*node_modules\//, '')}\n\n${read(file)}`);
      remove(file);
    } else if (isBaggage(path)) remove(file);
  }
  return licences;
}

function addSystemFiles() {
  const places = {
    'config/linux/boresight.service': 'lib/systemd/system/boresight.service',
    'config/linux/usb-serial.conf': 'usr/lib/modules-load.d/boresight.conf',
    [`${PARTS}/udev.rules`]: 'lib/udev/rules.d/60-boresight.rules',
    [`${PARTS}/sysusers.conf`]: 'usr/lib/sysusers.d/boresight.conf',
    [`${PARTS}/tmpfiles.conf`]: 'usr/lib/tmpfiles.d/boresight.conf',
    [`${PARTS}/lintian-overrides`]: 'usr/share/lintian/overrides/boresight',
  };
  for (const [from, to] of Object.entries(places)) write(to, read(from));
  for (const name of ['postinst', 'prerm', 'postrm'])
    write(`DEBIAN/${name}`, read(`${PARTS}/${name}`));
  fs.mkdirSync(at('usr/bin'));
  fs.symlinkSync(`../lib/boresight/${manifest.bin.boresight}`, at('usr/bin/boresight'));
}

function addDocs(licences) {
  const packed = (text) => gzipSync(text, { level: 9 });
  const maintainer = /^Maintainer: (.*)/m.exec(read(`${PARTS}/control`))[1];
  const date = new Date().toUTCString().replace('GMT', '+0000');
  const entry = `boresight (${manifest.version}) unstable; urgency=medium\n\n  * Version ${manifest.version}.\n`;
  fs.cpSync('docs', at(DOCS), { recursive: true });
  write(`${DOCS}/changelog.gz`, packed(`${entry}\n -- ${maintainer}  ${date}\n`));
  write(
    `${DOCS}/copyright`,
    `${read('LICENSE')}\nThe libraries that it includes have their licences in libraries.gz.\n`,
  );
  write(`${DOCS}/libraries.gz`, packed(licences.join('\n')));
  write('usr/share/man/man1/boresight.1.gz', packed(read(`${PARTS}/boresight.1`)));
}

/** Sets each file's mode, whatever the builder's umask, and writes what dpkg wants to know. */
function addControl() {
  let sizeKB = 0;
  let sums = '';
  for (const path of ['.', ...pathsIn('.').sort()]) {
    const stats = fs.lstatSync(at(path));
    if (stats.isDirectory()) fs.chmodSync(at(path), 0o755);
    if (!stats.isFile()) continue;
    const bytes = fs.readFileSync(at(path));
    fs.chmodSync(at(path), bytes.toString('latin1', 0, 2) === '#!' ? 0o755 : 0o644);
    if (path.startsWith('DEBIAN/')) continue;
    sizeKB += Math.ceil(stats.size / 1024);
    sums += `${createHash('md5').update(bytes).digest('hex')}  ${path}\n`;
  }
  const values = { VERSION: manifest.version, ARCH: arch, SIZE: sizeKB };
  const control = read(`${PARTS}/control`).replace(/@([A-Z]+)@/g, (_, name) => values[name]);
  for (const [name, text] of Object.entries({ control, md5sums: sums })) {
    write(`DEBIAN/${name}`, text);
    fs.chmodSync(at('DEBIAN', name), 0o644);
  }
}

try {
  addDocs(addProgram());
  addSystemFiles();
  addControl();
  const file = resolve(out, `boresight_${manifest.version}_${arch}.deb`);
  run('dpkg-deb', ['--root-owner-group', '-Zxz', '-z1', '--build', root, file]);
  console.log(file);
} finally {
  remove(root);
}
