import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ChainState, ChainUnit, DeviceState, SwitchPoints } from '../../../api/types.js';
import { linkTo } from '../../shell/route.js';
import { useStation } from '../../station/store.js';
import { antennaCondition, type Condition, deviceCondition } from '../../text/conditions.js';
import { duration, quantity, UNKNOWN } from '../../text/format.js';
import { BLOCK, type Layout, layOut, type Place, SWITCH_SIZE } from './layout.js';

const ROLES = { converter: 'Converter', main: 'Main amplifier', standby: 'Standby amplifier' };
const LONGEST_NAME = 16;

interface BlockProps extends Place {
  readonly kind: string;
  readonly name: string;
  readonly condition?: Condition;
  readonly detail?: string;
  readonly href?: string;
}

function Block({ x, y, kind, name, condition, detail, href }: BlockProps): VNode {
  const { width, height } = BLOCK;
  const body = (
    <g
      class="block"
      data-tone={condition?.tone}
      transform={`translate(${x - width / 2} ${y - height / 2})`}
    >
      <rect width={width} height={height} rx="6" />
      <text class="minor" x="11" y="18">
        {kind}
      </text>
      <text class="name" x="11" y="37">
        {name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name}
      </text>
      <text class="state" x="11" y="56">
        {condition?.word}
      </text>
      <text class="minor" x="11" y={condition ? 73 : 56}>
        {detail}
      </text>
    </g>
  );
  return href ? <a href={href}>{body}</a> : body;
}

function unitCondition(device: DeviceState): Condition {
  const condition = deviceCondition(device);
  if (condition.tone !== 'good' || device.rfOn == null) return condition;
  if (device.rfOn) return { tone: 'on-air', word: 'RF on' };
  if (device.warmUpLeftS) {
    return { tone: 'busy', word: `Warming, ${duration(device.warmUpLeftS * 1000)}` };
  }
  return { tone: 'rest', word: device.tubeState ? `Tube ${device.tubeState}` : 'RF off' };
}

function Unit({
  role,
  device: id,
  x,
  y,
  paired,
}: ChainUnit & Place & { paired: boolean }): VNode | null {
  const device = useStation(({ devices }) => devices[id]);
  if (!device) return null;
  const { rfOn, forwardPowerDbm, temperatureC } = device;
  const readings = [
    rfOn && forwardPowerDbm != null && quantity(forwardPowerDbm, 1, 'dBm'),
    temperatureC != null && quantity(temperatureC, 0, '°C'),
  ];
  return (
    <Block
      x={x}
      y={y}
      kind={role === 'main' && !paired ? 'Amplifier' : ROLES[role]}
      name={id}
      condition={unitCondition(device)}
      detail={readings.filter(Boolean).join(' · ')}
      href={linkTo('devices', id)}
    />
  );
}

function Antenna({ chain, x, y }: Place & { chain: ChainState }): VNode | null {
  const antenna = useStation(({ antennas }) => antennas[chain.antenna]);
  if (!antenna) return null;
  return (
    <Block
      x={x}
      y={y}
      kind="Antenna"
      name={chain.antenna}
      condition={antennaCondition(antenna)}
      detail={chain.eirpDbw === null ? undefined : `EIRP ${quantity(chain.eirpDbw, 1, 'dBW')}`}
      href={linkTo('antenna', chain.antenna)}
    />
  );
}

interface SwitchProps {
  readonly places: NonNullable<Layout['changeOver']>;
  readonly state: SwitchPoints;
  readonly pathClass: string;
}

function ChangeOver({ places, state: { position, step }, pathClass }: SwitchProps): VNode {
  const { at, label, load, toLoad, through } = places;
  const ways = position === 'main' || position === 'standby' ? through[position] : null;
  const tone = step === 'failed' ? 'bad' : step !== null && !ways ? 'caution' : undefined;
  return (
    <>
      <path class="wire" d={toLoad} />
      <g class="block" data-tone={tone}>
        <rect
          x={at.x - SWITCH_SIZE / 2}
          y={at.y - SWITCH_SIZE / 2}
          width={SWITCH_SIZE}
          height={SWITCH_SIZE}
          rx="6"
        />
      </g>
      <path class="wire" d={ways?.toLoad} />
      <path class={pathClass} d={ways?.toAntenna} />
      <text class="switch-label" {...label}>
        Switch: {(step === 'idle' ? position : step) ?? UNKNOWN}
      </text>
      <Block {...load} kind="Spare port" name="Load" />
    </>
  );
}

function useNarrow(): boolean {
  const [query] = useState(() => matchMedia('(max-width: 700px)'));
  const [narrow, setNarrow] = useState(query.matches);
  useEffect(() => {
    query.onchange = () => setNarrow(query.matches);
    return () => {
      query.onchange = null;
    };
  }, []);
  return narrow;
}

/** The path on line is heavy, and coloured while it radiates. */
export function Diagram({ id, chain }: { id: string; chain: ChainState }): VNode {
  const { width, height, input, units, antenna, wires, changeOver } = layOut(
    chain.units,
    useNarrow(),
  );
  const pathClass = chain.transmitting
    ? 'wire live'
    : chain.requested === null
      ? 'wire'
      : 'wire chosen';
  const onLine = wires.filter(({ side }) => !side || side === chain.switch?.position);
  const converted = units.some(({ role }) => role === 'converter');
  const inputMHz = converted ? chain.ifMHz : chain.frequencyMHz;
  return (
    <svg
      class="diagram"
      viewBox={`0 0 ${width} ${height}`}
      style={{ maxWidth: `${width / 12}rem` }}
      role="group"
      aria-label={`Diagram of ${id}`}
    >
      <path class="wire" d={wires.map(({ path }) => path).join('')} />
      <path class={pathClass} d={onLine.map(({ path }) => path).join('')} />
      {changeOver && chain.switch && (
        <ChangeOver places={changeOver} state={chain.switch} pathClass={pathClass} />
      )}
      <Block
        {...input}
        kind="Input"
        name="Carrier"
        detail={inputMHz === null ? undefined : quantity(inputMHz, 3, 'MHz')}
      />
      {units.map((unit) => (
        <Unit key={unit.role} {...unit} paired={!!changeOver} />
      ))}
      <Antenna chain={chain} {...antenna} />
    </svg>
  );
}
