// The program that reader.ts runs: a request in, an answer out, and its memory is given back.
import { setPriority } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { deserialize, serialize } from 'node:v8';
import { download } from './download.js';
import { answer, type Request } from './reading.js';

const BELOW_THE_CONTROL_LOOP = 10;

try {
  setPriority(BELOW_THE_CONTROL_LOOP);
} catch {
  // It already runs lower than that.
}
const request = deserialize(await buffer(process.stdin)) as Request;
const result = request.url === undefined ? answer(request) : await download(request, request.url);
// A server may still hold the connection open.
process.stdout.write(serialize(result), () => process.exit());
