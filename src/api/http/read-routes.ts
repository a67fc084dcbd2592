import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { BoresightError } from '../../core/errors.js';
import { jsonInSlices, nextTurn } from '../../core/slices.js';
import { LIMITS } from '../limits.js';
import { csvRow } from './csv.js';
import { parseParameters } from './parameters.js';
import type { Read } from './reads.js';

/** About a millisecond of work. */
const CHARACTERS_A_TURN = 32_000;
/** A report holds users' text, so it may run nothing and fetch nothing. */
const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

function streamOf<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  textOf: (item: Item) => string,
): Readable {
  async function* chunks(): AsyncGenerator<string> {
    let text = '';
    for await (const item of items) {
      text += textOf(item);
      if (text.length < CHARACTERS_A_TURN) continue;
      yield text;
      text = '';
      await nextTurn();
    }
    yield text;
  }
  return Readable.from(chunks());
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
        if (parameters.format === 'html' && read.page) {
          return reply
            .type('text/html; charset=utf-8')
            .header('content-security-policy', PAGE_POLICY)
            .send(streamOf(read.page(answer), String));
        }
        if (parameters.format !== 'csv' || !read.table) {
          return sendJson(reply, answer);
        }
        return reply
          .type('text/csv; charset=utf-8')
          .header('content-disposition', `attachment; filename="${read.name}.csv"`)
          .send(streamOf(read.table(answer, parameters), csvRow));
      } finally {
        running--;
      }
    });
  }
}
