import type { VNode } from 'preact';
import type { DeviceState, GraphNode, StationState } from '../../../api/types.js';
import { linkTo } from '../../shell/route.js';
import { useStation } from '../../station/store.js';
import { antennaCondition, type Condition, deviceCondition } from '../../text/conditions.js';
import { duration, quantity, words } from '../../text/format.js';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** In units of the drawing, for the font of a name. */
const LETTER_WIDTH = { full: 8.2, compact: 6.4 };

/** The end of a name tells it from its neighbours, so the middle is left out. */
function shortened(name: string, letters: number): string {
  return name.length <= letters ? name : `${name.slice(0, letters - 4)}…${name.slice(-3)}`;
}

function workOf(device: DeviceState): Condition {
  const { rfOn, carrierOn, muted, warmUpLeftS, tubeState } = device;
  if (rfOn) return { tone: 'on-air', word: 'RF on' };
  if (warmUpLeftS) return { tone: 'busy', word: `Warming, ${duration(warmUpLeftS * 1000)}` };
  if (rfOn === false) return { tone: 'rest', word: tubeState ? `Tube ${tubeState}` : 'RF off' };
  if (carrierOn === false || muted === true) return { tone: 'rest', word: 'Muted' };
  return { tone: 'good', word: carrierOn ? (device.cw ? 'CW' : 'On') : 'On line' };
}

function conditionOf(node: GraphNode, state: string | undefined, device?: DeviceState): Condition {
  const own = device && deviceCondition(device);
  if (own && own.tone !== 'good') return own;
  if (state === 'failed') return { tone: 'bad', word: 'Failed' };
  if (state === undefined || state === 'unknown') return { tone: 'unknown', word: 'Unknown' };
  const work = device ? workOf(device) : { tone: 'good' as const, word: 'On line' };
  const idle = state === 'standby' && work.tone !== 'on-air' && work.tone !== 'busy';
  if (idle) return { tone: 'rest', word: node.spare ? 'Spare' : 'Off line' };
  return work;
}

/** The unit whose place a spare has taken, by a group under `redundancy`. */
const servedBy = ({ redundancy }: StationState, { spare, group = '' }: GraphNode): string | null =>
  (spare && redundancy?.[group]?.serves) ?? null;

function detailOf(device: DeviceState | undefined): string {
  if (!device) return '';
  const { rfOn, forwardPowerDbm, frequencyMHz, levelDbm } = device;
  if (rfOn && forwardPowerDbm != null) return quantity(forwardPowerDbm, 1, 'dBm');
  if (levelDbm != null) return quantity(levelDbm, 1, 'dBm');
  return frequencyMHz == null ? '' : quantity(frequencyMHz, 1, 'MHz');
}

/** One node of the signal graph. `compact` is for a phone. */
export function Block({
  node,
  box,
  compact,
}: {
  node: GraphNode;
  box: Box;
  compact: boolean;
}): VNode {
  const [antennaId = '', , port] = node.kind === 'feed' ? node.id.split(':') : [];
  const device = useStation(({ devices }) => devices[node.id]);
  const antenna = useStation(({ antennas }) => antennas[antennaId]);
  const state = useStation(({ graph }) => graph?.units?.[node.id]);
  const serves = useStation((station) => servedBy(station, node));
  const { tone, word } = antenna ? antennaCondition(antenna) : conditionOf(node, state, device);
  const name = antenna ? `${antennaId} ${port?.[0]?.toUpperCase() ?? ''}`.trim() : node.label;
  const detail = antenna ? words(port ?? null).replace('—', '') : detailOf(device);
  const { x, y, width, height } = box;
  const inset = compact ? 4 : 10;
  const letters = Math.floor((width - 2 * inset) / LETTER_WIDTH[compact ? 'compact' : 'full']);
  const title = serves && !compact ? `${name} for ${serves}` : name;
  const body = (
    <g
      class={node.spare ? 'block spare' : 'block'}
      data-node={node.id}
      data-state={state}
      data-tone={tone}
      transform={`translate(${x} ${y})`}
    >
      <title>{serves ? `${name} for ${serves}` : node.label}</title>
      <rect width={width} height={height} rx="5" />
      <text class="name" x={inset} y={0.42 * height}>
        {shortened(title, letters)}
      </text>
      <text class="state" x={inset} y={0.8 * height}>
        {compact ? word.split(',')[0] : word}
      </text>
      {!compact && tone !== 'busy' && (
        <text class="minor" x={width - inset} y={0.8 * height} text-anchor="end">
          {detail}
        </text>
      )}
    </g>
  );
  if (antenna) return <a href={linkTo('antenna', antennaId)}>{body}</a>;
  return device ? <a href={linkTo('devices', node.id)}>{body}</a> : body;
}
