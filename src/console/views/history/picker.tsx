import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PointView } from '../../../api/types.js';
import { Filter } from '../../parts/form.js';
import { Empty, Panel } from '../../parts/panel.js';
import { capital } from '../../text/format.js';

interface Props {
  readonly points: readonly PointView[];
  readonly chosen: readonly PointView[];
  readonly onToggle: (name: string) => void;
}

const ORDER = ['antennas', 'chains', 'devices', 'targets', 'platform', 'station'];

/** The antenna, chain, device or target that a point belongs to. */
export function ownerOf({ name }: PointView): string {
  const [group = '', id = ''] = name.split('.');
  return group === 'station' || group === 'platform' ? capital(group) : id;
}

const groupOf = (point: PointView): string =>
  `${ORDER.indexOf(point.name.split('.')[0] ?? '')}${ownerOf(point)}`;

export function Picker({ points, chosen, onToggle }: Props): VNode {
  const [text, setText] = useState('');
  const [opened] = useState(() => new Set(chosen.map(groupOf)));
  const found = points.filter((point) =>
    text.split(/\s+/).every((word) => `${point.name} ${point.label}`.toLowerCase().includes(word)),
  );
  const groups = [...new Set(found.map(groupOf))].sort();
  return (
    <Panel title="Points" class="picker">
      <Filter label="Find a point" onText={setText} />
      <div class="picker-groups">
        {groups.length === 0 && <Empty>None matches</Empty>}
        {groups.map((group) => {
          const members = found.filter((point) => groupOf(point) === group);
          return (
            <details key={group} open={text !== '' || opened.has(group)}>
              <summary>{members[0] && ownerOf(members[0])}</summary>
              {members.map((point) => (
                <label key={point.name} title={point.name}>
                  <input
                    type="checkbox"
                    checked={chosen.includes(point)}
                    onChange={() => onToggle(point.name)}
                  />
                  <span class="wide">{point.label}</span>
                  <small>{point.unit}</small>
                </label>
              ))}
            </details>
          );
        })}
      </div>
    </Panel>
  );
}
