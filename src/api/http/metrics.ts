import type { Cancel } from '../../core/clock.js';
import { forEachInSlices } from '../../core/slices.js';
import type { Point } from '../../station/points.js';
import type { Station } from '../../assembly/types.js';
import { metricOf } from './metric-names.js';

const LATE_BOUNDS_MS = [1, 5, 20, 100, 1000, Infinity];

const NAMED_STATES = /\.(mode|phase|target)$|^(antennas|chains)\.[^.]+\.(state|basis)$/;
const POINTS_A_TURN = 250;
const SERIES_A_TURN = 400;

const escape = (text: string): string => text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');

/** One scrape in Prometheus's text format, which wants each family's series together. */
class Page {
  private readonly families = new Map<string, { head: string; series: Map<string, number> }>();

  constructor(private readonly station: string) {}

  family(name: string, help: string, type = 'gauge') {
    const head = `# HELP ${name} ${escape(help || name)}\n# TYPE ${name} ${type}\n`;
    const family = this.families.get(name) ?? { head, series: new Map<string, number>() };
    this.families.set(name, family);
    return (value: number, labels: Record<string, string> = {}, suffix = ''): void => {
      const pairs = Object.entries({ station: this.station, ...labels }).map(
        ([key, text]) => `${key}="${escape(text).replaceAll('"', '\\"')}"`,
      );
      family.series.set(`${name}${suffix}{${pairs.join(',')}}`, value);
    };
  }

  async bytes(): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for (const { head, series } of this.families.values()) {
      let text = head;
      await forEachInSlices(
        series,
        ([key, value]) => void (text += `${key} ${value}\n`),
        SERIES_A_TURN,
      );
      chunks.push(Buffer.from(text));
    }
    return Buffer.concat(chunks);
  }
}

/**
 * An unknown value has no series. Nor has free text, since every new wording would make a new
 * series.
 */
function addPoint(page: Page, { name: point, spec, value }: Point): void {
  if (typeof value === 'object') return;
  const { name, labels, scale } = metricOf(point);
  if (typeof value !== 'string') page.family(name, spec.label)(Number(value) * scale, labels);
  else if (spec.choices || NAMED_STATES.test(point)) {
    page.family(`${name}_info`, spec.label)(1, { ...labels, value });
  }
}

export class Metrics {
  readonly close: Cancel;
  private readonly lateness = LATE_BOUNDS_MS.map((boundMs) => ({ boundMs, ticks: 0 }));
  private lateSumMs = 0;

  constructor(private readonly station: Station) {
    this.close = station.onTick((lateMs) => {
      this.lateSumMs += Math.max(0, lateMs);
      for (const bucket of this.lateness) if (lateMs <= bucket.boundMs) bucket.ticks++;
    });
  }

  async render(): Promise<Buffer> {
    const page = new Page(this.station.config.station.id);
    await forEachInSlices(
      this.station.points.all(),
      (point) => addPoint(page, point),
      POINTS_A_TURN,
    );
    this.addAlarms(page);
    this.addProcess(page);
    return page.bytes();
  }

  private addAlarms(page: Page): void {
    const alarms = this.station.alarms.list();
    const counted = page.family('boresight_alarms_active', 'How many alarms are active');
    for (const severity of ['critical', 'major', 'minor', 'warning']) {
      counted(alarms.filter((a) => a.active && a.severity === severity).length, { severity });
    }
    for (const { id, severity, active, acknowledged } of alarms) {
      const labels = { alarm: id, severity };
      page.family('boresight_alarm_active', 'The cause is present')(Number(active), labels);
      page.family('boresight_alarm_acknowledged', 'An operator has seen it')(
        Number(acknowledged),
        labels,
      );
    }
  }

  private addProcess(page: Page): void {
    const late = page.family(
      'boresight_tick_lateness_seconds',
      'How late control ticks start',
      'histogram',
    );
    for (const { boundMs, ticks } of this.lateness) {
      late(ticks, { le: boundMs === Infinity ? '+Inf' : String(boundMs / 1000) }, '_bucket');
    }
    late(this.lateSumMs / 1000, {}, '_sum');
    late(this.lateness.at(-1)?.ticks ?? 0, {}, '_count');
    const { user, system } = process.cpuUsage();
    page.family('process_cpu_seconds_total', 'CPU time used', 'counter')((user + system) / 1e6);
    page.family('process_resident_memory_bytes', 'Resident memory')(process.memoryUsage.rss());
    page.family('process_uptime_seconds', 'Time since the daemon started')(process.uptime());
  }
}
