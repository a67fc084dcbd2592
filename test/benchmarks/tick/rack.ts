import { once } from 'node:events';
import { createServer } from 'node:net';

/** Answers each Modbus TCP read with new numbers, so that every point changes at every poll. */
function answer(socket) {
  socket.on('data', (request) => {
    const count = request.readUInt16BE(10);
    const size = request[7] <= 2 ? Math.ceil(count / 8) : 2 * count;
    const data = Array.from({ length: size }, (_, at) => (at % 2) * Math.floor(4 * Math.random()));
    const head = [request[0], request[1], 0, 0, 0, size + 3, request[6], request[7], size];
    socket.write(Buffer.from([...head, ...data]));
  });
}

/**
 * The config of `count` power supplies, each on a port of its own. Of those that are `absent`, half
 * drop each connection, a quarter keep silent, and a quarter have lost their serial port.
 */
export async function rack(count, absent) {
  const servers = [];
  const devices = {};
  for (let n = 0; n < count; n++) {
    const kind = n < absent ? ['unplugged', 'silent', 'dropping', 'dropping'][n % 4] : 'present';
    let port = `./no-such-port-${n}`;
    if (kind !== 'unplugged') {
      const server = createServer((socket) => {
        socket.on('error', () => {}).unref();
        if (kind === 'present') answer(socket);
        else if (kind === 'dropping') socket.resetAndDestroy();
        else socket.resume();
      });
      servers.push(server.listen(0, '127.0.0.1'));
      await once(server, 'listening');
      port = `tcp://127.0.0.1:${server.address().port}`;
    }
    devices[`ups${n}`] = {
      driver: 'modbus',
      profile: 'example-ups',
      framing: 'tcp',
      timeoutMs: 500,
      port,
    };
  }
  return { devices, close: () => servers.forEach((server) => server.close()) };
}
