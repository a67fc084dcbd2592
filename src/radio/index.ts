import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { idSchema } from '../core/validate.js';
import type { StationPart } from '../station/types.js';
import { targetRefSchema } from '../targets/interface.js';
import type { AntennaRadios } from './antenna-radios.js';
import * as antennaRadios from './antenna-radios.js'; // deferred
import { trimSchema } from './config.js';
import type { Context } from './context.js';
import { TransponderBook, type TrimmedTransponder } from './transponder-book.js';

const TICKS_AN_UPDATE = 5;

/** An entry in the answer to the `transponders` query. */
export type TransponderView = TrimmedTransponder & { readonly chosen: boolean };

function registerTuneCommand(
  { gate, antennas, targets }: Context,
  radios: ReadonlyMap<string, AntennaRadios>,
  book: TransponderBook,
): void {
  gate.register({
    type: 'tune-radio',
    summary: "Choose a target's transponder, a place in its passband, or its trim. It keys nothing",
    says: ({ antenna }, data) => {
      const { target, transponder } = data as { target: string; transponder: string };
      return `tuned the radio of ${antenna} to ${transponder} of ${target}`;
    },
    lasting: true,
    fields: {
      antenna: idSchema,
      target: targetRefSchema.optional().describe('By default the one that is tracked'),
      transponder: z.string().max(128).optional().describe('Its id or name. The choice is stored'),
      offsetHz: z.int().optional().describe("From the centre of the downlink's passband"),
      downlinkTrimHz: trimSchema.optional().describe('Added to the receive frequency, and stored'),
      uplinkTrimHz: trimSchema.optional().describe('Added to the transmit frequency, and stored'),
    },
    run(command) {
      const { antenna, offsetHz } = command;
      const radio = radios.get(antennas.get(antenna).id);
      if (!radio) throw new BoresightError('unsupported', `${antenna} has no radio`);
      const named = command.target ?? radio.targetId;
      if (named === undefined) {
        throw new BoresightError('refused', `${antenna} tracks no target; name one`);
      }
      const target = targets.get(named).id;
      const transponder = book.find(target, command.transponder);
      const { name, widthHz } = transponder;
      if (offsetHz !== undefined && target !== radio.targetId) {
        throw new BoresightError('refused', `track ${target} before tuning across its passband`);
      }
      if (Math.abs(offsetHz ?? 0) > widthHz / 2) {
        const reach = widthHz > 0 ? `reaches ${widthHz / 2} Hz each way` : 'is a single channel';
        throw new BoresightError('out-of-range', `${name} ${reach}`);
      }
      book.choose(target, transponder.id, {
        downlinkTrimHz: command.downlinkTrimHz ?? transponder.downlinkTrimHz,
        uplinkTrimHz: command.uplinkTrimHz ?? transponder.uplinkTrimHz,
      });
      if (target === radio.targetId) radio.place(target, transponder, offsetHz);
      return { target, transponder: name };
    },
  });
}

/** Tunes each antenna's radios to the transponder of its target. Nothing here can key one. */
export function createRadios(context: Context): StationPart {
  const book = new TransponderBook(context);
  const radios = new Map(
    context.antennas
      .all()
      .filter(({ config }) => config.radio ?? config.transmitRadio)
      .map((antenna) => [antenna.id, new antennaRadios.AntennaRadios(antenna, book, context)]),
  );
  registerTuneCommand(context, radios, book);
  context.addQuery({
    name: 'transponders',
    summary: "A target's transponders, with their trims",
    fields: { target: targetRefSchema },
    run({ target }): TransponderView[] {
      const targetId = context.targets.get(target).id;
      const chosenId = book.chosen(targetId)?.id;
      return book.all(targetId).map((each) => ({ ...each, chosen: each.id === chosenId }));
    },
  });
  let ticks = 0;
  return {
    tick() {
      if (ticks++ % TICKS_AN_UPDATE === 0) for (const radio of radios.values()) radio.update();
    },
  };
}
