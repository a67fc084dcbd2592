import { parseDecimal } from '../../core/text.js';
import type { Antenna, Station } from '../../assembly/types.js';
import type { Source } from '../../station/types.js';
import type { LineClient, LineSession } from '../line-server.js';
import {
  type Answer,
  codeOf,
  DONE,
  formatReply,
  INVALID,
  NOT_IMPLEMENTED,
  parseDirection,
  parseRequest,
  type Request,
} from './protocol.js';
import type { RotatorView } from './view.js';

const SOURCE: Source = { channel: 'rotctld', name: 'rotctld', role: 'operator' };
const JOG_MS = 1500;
const RENEW_MS = 500;
const UNCHANGED_SPEED = -1;

/** One client's connection. */
export class RotctldSession implements LineSession {
  private speedPct = 50;
  /**
   * The jog that this client's `move` started. It is repeated only until another order replaces it.
   */
  private ownJog: Antenna['order'] | null = null;
  private renewal: unknown;
  private gone = false;

  constructor(
    private readonly client: LineClient,
    private readonly station: Pick<Station, 'gate' | 'clock'>,
    private readonly antenna: Antenna,
    private readonly view: RotatorView,
  ) {}

  onLine(line: string): Promise<void> | void {
    const request = parseRequest(line);
    if (request === null) return;
    if (request.verb === 'quit') return this.client.close();
    const reply = (answer: Answer): void => this.client.send(formatReply(request, answer));
    const answer = this.answer(request);
    return answer instanceof Promise ? answer.then(reply) : reply(answer);
  }

  /**
   * Some programs send these commands with no line end. None takes an argument or starts a move.
   */
  needsNoEnd(text: string): boolean {
    return /^[pS_]$/.test(text);
  }

  /**
   * When the client goes, a `move` is stopped, since it has no end of its own. A set position
   * stands.
   */
  onClose(): void {
    this.gone = true;
    this.station.clock.clearTimeout(this.renewal);
    if (this.antenna.order === this.ownJog) void this.submit('stop');
  }

  private answer({ verb, words }: Request): Answer | Promise<Answer> {
    switch (verb) {
      case 'get_pos':
        return this.view.position();
      case 'get_info':
        return this.view.info();
      case 'dump_state':
        return this.view.state();
      case 'dump_caps':
        return this.view.capabilities();
      case 'stop':
        return this.submit('stop');
      case 'park':
        return words.length === 0 ? this.submit('stow') : INVALID;
      case 'reset':
        return words.join() === '1' ? this.submit('reset') : INVALID;
      case 'set_pos':
        return words.length === 2 ? this.setPosition(words) : INVALID;
      case 'move':
        return words.length === 2 ? this.move(words) : INVALID;
      default:
        return NOT_IMPLEMENTED;
    }
  }

  private async submit(type: string, fields: Record<string, number> = {}): Promise<number> {
    const result = await this.station.gate.submit(
      { type, antenna: this.antenna.id, ...fields },
      SOURCE,
    );
    return result.ok ? DONE : codeOf(result.error.code);
  }

  private async setPosition(words: readonly string[]): Promise<number> {
    const [azDeg, elDeg] = words.map(parseDecimal);
    if (azDeg == null || elDeg == null) return INVALID;
    const code = await this.submit('follow', { azDeg, elDeg });
    if (code === DONE) this.view.wasSentTo(azDeg, elDeg);
    return code;
  }

  private move([direction = '', speed = '']: readonly string[]): number | Promise<number> {
    const signs = parseDirection(direction);
    const asked = parseDecimal(speed) ?? 0;
    if (!signs || (asked !== UNCHANGED_SPEED && (asked < 1 || asked > 100))) return INVALID;
    if (asked !== UNCHANGED_SPEED) this.speedPct = asked;
    const { azimuth, elevation } = this.antenna.mount.config;
    return this.jog({
      azRateDegS: (signs.az * azimuth.speedDegS * this.speedPct) / 100,
      elRateDegS: (signs.el * elevation.speedDegS * this.speedPct) / 100,
      durationMs: JOG_MS,
    });
  }

  private async jog(fields: Record<string, number>): Promise<number> {
    const { antenna } = this;
    const { clock } = this.station;
    const code = await this.submit('jog', fields);
    if (code !== DONE || antenna.order.kind !== 'jog') return code;
    this.ownJog = antenna.order;
    clock.clearTimeout(this.renewal);
    this.renewal = clock.setTimeout(() => {
      // A move that lost its feedback has ended, and must not start again when that returns.
      if (antenna.order === this.ownJog && antenna.mount.status.axes) void this.jog(fields);
    }, RENEW_MS);
    if (this.gone) this.onClose();
    return code;
  }
}
