import type { Command } from 'commander';
import type { CatalogueSource, FoundTarget } from '../../api/types.js';
import { inputPath, quote, readTextFile } from '../../core/text.js';
import { numberIn } from '../options.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';

const LONGEST_PASTE_BYTES = 1024 * 1024;

export function addCatalogue(ctl: Command, session: CtlSession): void {
  ctl
    .command('catalogue')
    .description("list the sources of the station's catalogue")
    .action(async () =>
      session.show(await (await session.daemon()).get<CatalogueSource[]>('catalogue'), (sources) =>
        formatTable([
          ['Source', 'Objects', 'From', 'Problem'],
          ...sources.map(({ source, objects, location, problem }) => [
            source,
            String(objects),
            location ?? 'pasted',
            problem ?? '',
          ]),
        ]),
      ),
    );

  ctl
    .command('search <text...>')
    .description('find objects by name or number')
    .action(async (words: string[]) => {
      const text = words.join(' ');
      const found = await (await session.daemon()).get<FoundTarget[]>('target-search', { text });
      session.show(found, (all) =>
        all.length === 0
          ? `Nothing like ${quote(text)} is in the station's orbit data.`
          : formatTable([
              ['Number', 'Name', 'Epoch', 'From'],
              ...all.map(({ sat, name, epoch, from }) => [
                String(sat ?? ''),
                name ?? '',
                epoch,
                from,
              ]),
            ]),
      );
    });

  ctl
    .command('add-elements <file> [source]')
    .description('paste orbit data into the catalogue; "-" reads standard input')
    .action((file: string, source: string | undefined) => {
      const text = readTextFile(inputPath(file), LONGEST_PASTE_BYTES);
      return session.send({ type: 'add-elements', text, source });
    });

  ctl
    .command('remove-elements <source>')
    .description('take a pasted text out of the catalogue')
    .action((source: string) => session.send({ type: 'remove-elements', source }));

  ctl
    .command('move-target <target>')
    .description('say where a moving target is')
    .argument('<latitude>', 'degrees north', numberIn(-90, 90))
    .argument('<longitude>', 'degrees east', numberIn(-180, 360))
    .argument('<altitude>', 'metres', numberIn(-500, 2e6))
    .action((target: string, latitudeDeg: number, longitudeDeg: number, altitudeM: number) =>
      session.send({ type: 'move-target', target, latitudeDeg, longitudeDeg, altitudeM }),
    );
}
