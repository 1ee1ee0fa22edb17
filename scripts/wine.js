// node scripts/wine.js COMMAND...   Runs a command with Windows' builds of Node, the JDK, Maven and Gradle, under Wine.
// Without a command, it only installs them, below .cache. It needs Debian's packages wine and wine64, micromamba and Maven.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gradleBin, NEWEST_GRADLE } from '../test/support/gradle-home.js';
import { condaPackage } from './support/conda.js';
import { artifact } from './support/downloads.js';

const MAVEN = '3.9.9';
const FOLDER = path.resolve(import.meta.dirname, '../.cache/wine');
/** Debian's list of trusted certificates. The Windows JDK's own lacks those that this machine's owner has added. */
const TRUST_STORE = '/etc/ssl/certs/java/cacerts';

const WINE_ENV = {
  ...process.env,
  WINEPREFIX: path.join(FOLDER, 'prefix'),
  WINEDEBUG: '-all',
  // Wine would otherwise offer to download Mono and Gecko.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  // Wine stores a name that is not ASCII only in a UTF-8 locale.
  LC_ALL: 'C.UTF-8',
  DISPLAY: undefined,
  WAYLAND_DISPLAY: undefined,
};

const windowsPath = (file) => `Z:${file.replaceAll('/', '\\')}`;
const run = (program, ...args) => execFileSync(program, args, { env: WINE_ENV, stdio: 'ignore' });

const node = condaPackage('nodejs=20', '--platform', 'win-64');
// The java.exe in Library/bin is only a launcher for the one in here.
const jdk = path.join(condaPackage('openjdk=17', '--platform', 'win-64'), 'Library/lib/jvm');
const maven = installed(`apache-maven-${MAVEN}`, installMaven);
const gradle = installed(`gradle-${NEWEST_GRADLE}`, installGradle);
installed('prefix', makePrefix);

const command = process.argv.slice(2);
if (command.length > 0) process.exitCode = await runInWine(command);

/** Returns a folder that `install` fills on first use. */
function installed(name, install) {
  const folder = path.join(FOLDER, name);
  const receipt = `${folder}.installed`;
  if (fs.existsSync(receipt)) return folder;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  install(folder);
  fs.writeFileSync(receipt, '');
  return folder;
}

function installMaven(folder) {
  run('tar', 'xzf', artifact(`org.apache.maven:apache-maven:${MAVEN}:bin:tar.gz`), '-C', FOLDER);
  // The cmd.exe of Wine 8 does not expand the wildcard by which this script finds its jar.
  const jar = fs.readdirSync(path.join(folder, 'boot')).find((name) => name.endsWith('.jar'));
  const script = path.join(folder, 'bin/mvn.cmd');
  const named = `set CLASSWORLDS_JAR="%MAVEN_HOME%\\boot\\${jar}"`;
  fs.writeFileSync(
    script,
    fs.readFileSync(script, 'latin1').replace(/^for %%i in .*plexus-classworlds.*/m, named),
    'latin1',
  );
}

function installGradle(folder) {
  const home = path.resolve(fs.realpathSync(path.join(gradleBin(NEWEST_GRADLE), 'gradle')), '../..');
  fs.cpSync(home, folder, { recursive: true });
}

function makePrefix() {
  run('wine', 'wineboot', '--init');
  // Node refuses the Windows 7 that a new prefix claims to be.
  run('wine', 'reg', 'add', String.raw`HKCU\Software\Wine`, '/v', 'Version', '/d', 'win10', '/f');
  // A program that crashes must end, and not wait for a debugger.
  run(
    'wine',
    'reg',
    'add',
    String.raw`HKLM\Software\Microsoft\Windows NT\CurrentVersion\AeDebug`,
    '/v',
    'Debugger',
    '/d',
    '',
    '/f',
  );
  run('wineserver', '--wait');
}

/** Resolves to the command's status, once all that it started in this Wine has been ended. */
async function runInWine(words) {
  const env = {
    ...WINE_ENV,
    // The first JVM would have Wine start a desktop, which keeps that JVM's pipes open for ever.
    WINEDLLOVERRIDES: `${WINE_ENV.WINEDLLOVERRIDES};explorer.exe=`,
    WINEPATH: [node, ...[jdk, maven, gradle].map((home) => path.join(home, 'bin'))].map(windowsPath).join(';'),
    JAVA_HOME: windowsPath(jdk),
    MAVEN_OPTS: `-Djavax.net.ssl.trustStore=${windowsPath(TRUST_STORE)} -Dmaven.repo.local=${windowsPath(path.join(os.homedir(), '.m2/repository'))}`,
    NODE_EXTRA_CA_CERTS: undefined,
  };
  // Windows' Node cannot write to a pipe of Linux's, so it gets a file, which is followed.
  const log = path.join(FOLDER, `output-${process.pid}`);
  const output = fs.openSync(log, 'w');
  const wine = spawn('wine', words, { env, stdio: ['ignore', output, output] });
  const tail = spawn('tail', ['--lines=+1', '--follow', `--pid=${wine.pid}`, log], { stdio: 'inherit' });
  const [[status]] = await Promise.all([once(wine, 'exit'), once(tail, 'exit')]);
  spawn('wineserver', ['--kill'], { env: WINE_ENV, stdio: 'ignore' });
  fs.rmSync(log);
  return status ?? 1;
}
