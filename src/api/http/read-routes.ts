import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { BoresightError } from '../../core/errors.js';
import { jsonInSlices, nextTurn } from '../../core/slices.js';
import { LIMITS } from '../limits.js';
import { type Cell, csvRow } from './csv.js';
import { parseParameters } from './parameters.js';
import type { Read } from './reads.js';

const ROWS_A_TURN = 500;

async function* csvChunks(rows: Iterable<Cell[]>): AsyncGenerator<string> {
  let text = '';
  let count = 0;
  for (const row of rows) {
    text += csvRow(row);
    if (++count % ROWS_A_TURN !== 0) continue;
    yield text;
    text = '';
    await nextTurn();
  }
  yield text;
}

export async function sendJson(reply: FastifyReply, answer: unknown): Promise<FastifyReply> {
  return reply.type('application/json; charset=utf-8').send(await jsonInSlices(answer));
}

export function addReadRoutes(app: FastifyInstance, reads: readonly Read[]): void {
  let running = 0;
  for (const read of reads) {
    app.get(`/api/v1/${read.name}`, async (request, reply) => {
      const parameters = parseParameters(read.fields, request.query as object);
      if (running >= LIMITS.queriesAtOnce) {
        throw new BoresightError(
          'rate-limited',
          `${running} queries are running; try again shortly`,
        );
      }
      running++;
      try {
        const answer = await read.run(parameters);
        if (parameters.format !== 'csv' || !read.table) {
          return sendJson(reply, answer);
        }
        return reply
          .type('text/csv; charset=utf-8')
          .header('content-disposition', `attachment; filename="${read.name}.csv"`)
          .send(Readable.from(csvChunks(read.table(answer))));
      } finally {
        running--;
      }
    });
  }
}
