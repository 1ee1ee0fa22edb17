import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { start, until } from './gulp.js';
import { project, REPOSITORY } from './project.js';
import { accepts, freePort } from './servers.js';

export const NGINX = ['nginx', '/usr/sbin/nginx'].find((program) => !spawnSync(program, ['-v']).error);

const LOCATION = /```nginx\n([^]*?)```/.exec(fs.readFileSync(`${REPOSITORY}/docs/reference/build-cache.md`, 'utf8'))[1];
const CERTIFICATE =
  'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1';

/** Real nginx on the loopback address, set up with the manual's own lines. `reader` and `pusher` are for `buildcache`. */
export async function startNginx({ limit = '200m', isSecure = false } = {}) {
  const [home, port] = [project({ pushers: 'ci:{PLAIN}secret\n' }), await freePort()];
  const location = LOCATION.replace('/var/cache/builds', home.at('root'))
    .replace('/etc/nginx/pushers', home.at('pushers'))
    .replace('200m', limit);
  if (isSecure) execFileSync('openssl', CERTIFICATE.split(' '), { cwd: home.dir, stdio: 'pipe' });
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  home.write({
    'nginx.conf': `daemon off; master_process off; user ${os.userInfo().username}; pid pid; events {}
      http { access_log access.log; ${temporary.join(' ')}
        server { listen 127.0.0.1:${port} ${isSecure ? 'ssl; ssl_certificate cert; ssl_certificate_key key' : ''}; ${location} } }`,
  });
  const nginx = start(NGINX, ['-p', home.dir, '-e', 'stderr', '-c', 'nginx.conf']);
  await until(
    () => accepts(port),
    () => nginx.output,
  );
  const url = `http${isSecure ? 's' : ''}://127.0.0.1:${port}/cache/`;
  return {
    home,
    stop: () => nginx.kill(),
    reader: { url },
    pusher: { url: url.replace('//', '//ci:secret@'), push: true },
  };
}
