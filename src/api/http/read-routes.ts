import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { BoresightError } from '../../core/errors.js';
import { LIMITS } from '../limits.js';
import { type Cell, csvRow } from './csv.js';
import { parseParameters } from './parameters.js';
import type { Read } from './reads.js';

const ROWS_A_TURN = 1000;

async function* csvChunks(rows: Cell[][]): AsyncGenerator<string> {
  for (let start = 0; start < rows.length; start += ROWS_A_TURN) {
    yield rows
      .slice(start, start + ROWS_A_TURN)
      .map(csvRow)
      .join('');
    await new Promise(setImmediate);
  }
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
          return reply.type('application/json').send(JSON.stringify(answer));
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
