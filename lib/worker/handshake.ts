import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import { PatientTimer } from '../system/patient-timer.js';

/** The length of a nonce, and also of a proof. ClientHandler.java has the daemon's side of the handshake. */
const TOKEN_BYTES = 32;
const TIMEOUT_MS = 3000;

/**
 * Connects to a daemon. Each side sends a nonce, and then proves that it knows the secret with an HMAC over both
 * nonces. The daemon proves it first. Resolves to undefined if whatever listens on the port is silent or fails the
 * proof.
 */
export function connectTrusted(port: number, secret: string): Promise<Socket | undefined> {
  return new Promise((resolve) => {
    const clientNonce = randomBytes(TOKEN_BYTES);
    const socket = connect({ host: '127.0.0.1', port, noDelay: true });
    const deadline = new PatientTimer(TIMEOUT_MS, () => socket.destroy());
    const onReadable = (): void => {
      const answer = socket.read(2 * TOKEN_BYTES) as Buffer | null;
      if (answer === null) return;
      const daemonNonce = answer.subarray(0, TOKEN_BYTES);
      const proof = (role: string): Buffer =>
        createHmac('sha256', secret).update(role).update(clientNonce).update(daemonNonce).digest();
      const daemonProof = answer.subarray(TOKEN_BYTES);
      if (daemonProof.length < TOKEN_BYTES || !timingSafeEqual(daemonProof, proof('daemon'))) {
        socket.destroy();
        return;
      }
      deadline.stop();
      socket.off('readable', onReadable).write(proof('client'));
      resolve(socket);
    };
    // Errors need no handling here, because a 'close' event follows each.
    socket.on('error', () => undefined).on('readable', onReadable);
    socket.once('close', () => {
      deadline.stop();
      resolve(undefined);
    });
    socket.write(clientNonce);
  });
}
