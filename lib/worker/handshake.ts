import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { connect, type Socket } from 'node:net';

const TOKEN_BYTES = 32;
const PATIENCE_MS = 3000;

/**
 * Connects to a daemon. Each side sends a nonce and proves with an HMAC over both that it knows the secret, the daemon
 * first. Undefined when whatever listens there is silent or fails the proof.
 */
export function connectTrusted(port: number, secret: string): Promise<Socket | undefined> {
  return new Promise((resolve) => {
    const ours = randomBytes(TOKEN_BYTES);
    const socket = connect({ host: '127.0.0.1', port, noDelay: true });
    const deadline = setTimeout(() => socket.destroy(), PATIENCE_MS);
    const onReadable = (): void => {
      const answer = socket.read(2 * TOKEN_BYTES) as Buffer | null;
      if (answer === null) return;
      const theirs = answer.subarray(0, TOKEN_BYTES);
      const proof = (role: string): Buffer =>
        createHmac('sha256', secret).update(role).update(ours).update(theirs).digest();
      if (answer.length < 2 * TOKEN_BYTES || !timingSafeEqual(answer.subarray(TOKEN_BYTES), proof('daemon')))
        return void socket.destroy();
      clearTimeout(deadline);
      socket.off('readable', onReadable).write(proof('client'));
      resolve(socket);
    };
    // 'close' follows every error.
    socket.on('error', () => undefined).on('readable', onReadable);
    socket.once('close', () => {
      clearTimeout(deadline);
      resolve(undefined);
    });
    socket.write(ours);
  });
}
