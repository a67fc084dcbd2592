// Starting and stopping a service on someone's word.
import { BoresightError } from '../../core/errors.js';
import type { Json } from '../../core/values.js';
import { isPerson } from '../../station/gate/sources.js';
import type { Source } from '../../station/types.js';
import { onBehalfOf, type StationService } from './service.js';
import type { ServiceSet } from './set.js';
import { send } from './steps.js';

/** What is known to fail is refused before the service that runs now is taken off. */
function refuseIfUnfit(service: StationService, targetId: string, { setup }: ServiceSet): void {
  const { antenna } = service.equipment;
  const { id, fault, heldBy, rotator } = antenna;
  const { target } = setup.context.targets.get(targetId);
  const reason =
    (heldBy && `${id} is held: ${heldBy}`) ??
    (fault && `${id} has a fault (${fault}); clear the cause and reset`) ??
    (rotator.offlineReason && `${rotator.id} is offline (${rotator.offlineReason})`) ??
    setup.guard()?.bars(service) ??
    service.rival;
  if (reason !== null) throw new BoresightError('refused', reason);
  antenna.controller.check({ kind: 'track', targetId, target, mode: service.config.mode });
}

export async function startService(set: ServiceSet, id: string, source: Source): Promise<Json> {
  const service = set.directory.get(id);
  const guard = set.setup.guard();
  const target = guard?.targetOf(service) ?? service.config.target;
  if (service.state === 'on') return { state: service.state };
  refuseIfUnfit(service, target, set);
  if (isPerson(source)) {
    for (const { carrier } of service.equipment.chains) carrier.handBack();
  } else {
    const { stoppedBy, hindrance } = service;
    const stopped = stoppedBy && `${stoppedBy} has stopped ${id}; only a person can undo that`;
    const reason = stopped ?? hindrance;
    if (reason !== null) throw new BoresightError('refused', reason);
  }
  await service.start({ booking: null, target, source: onBehalfOf(source) });
  const { state } = service;
  if (state === 'off' || state === 'stopping') {
    throw new BoresightError('superseded', 'a stop or another order came first');
  }
  const warning = guard?.warns(service) ?? null;
  return warning === null ? { state } : { state, warning };
}

/** The dish stops too, so that the schedule can have it again. */
export async function stopService(set: ServiceSet, id: string, source: Source): Promise<void> {
  const service = set.directory.get(id);
  const { job, equipment } = service;
  if (job === null) return;
  const stop = { type: 'stop', antenna: equipment.antenna.id };
  const steers = equipment.tracks(job.target) || equipment.antenna.aboutToMove;
  if (isPerson(source)) service.stoppedBy = source.name;
  const muted = service.stop();
  if (job.booking !== null) set.setup.guard()?.stopped(job.booking, source);
  const ownsOrder = steers && job.booking === null;
  await Promise.all([muted, ownsOrder && send(set.setup.context.gate, stop, onBehalfOf(source))]);
}
