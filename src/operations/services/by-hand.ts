// Starting, stopping and lining up a service on someone's word.
import { BoresightError } from '../../core/errors.js';
import type { Json } from '../../core/values.js';
import { isPerson } from '../../station/gate/sources.js';
import type { Source } from '../../station/types.js';
import type { LineUpRequest } from '../line-up/plan.js';
import { onBehalfOf } from './orders.js';
import type { StationService } from './service.js';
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
    null;
  if (reason !== null) throw new BoresightError('refused', reason);
  antenna.controller.check({ kind: 'track', targetId, target, mode: service.config.mode });
}

export async function startService(set: ServiceSet, id: string, source: Source): Promise<Json> {
  const service = set.directory.get(id);
  const guard = set.setup.guard();
  const target = guard?.targetOf(service) ?? service.targetId;
  if (service.job?.trial && service.state !== 'failed') {
    throw new BoresightError('refused', `${id} is being lined up; finish that, or stop it`);
  }
  if (service.state === 'on') return { state: service.state };
  refuseIfUnfit(service, target, set);
  if (isPerson(source)) {
    for (const { carrier } of service.equipment.chains) carrier.handBack();
  } else {
    const { stoppedBy } = service;
    const stopped = stoppedBy && `${stoppedBy} has stopped ${id}; only a person can undo that`;
    const reason = stopped ?? service.hindrance({});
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

/** The dish stops too, so that the schedule can have it again, unless it carries something else. */
async function takeOff(set: ServiceSet, service: StationService, source: Source): Promise<void> {
  const { setup } = set;
  const { job, equipment } = service;
  if (job === null) return;
  const { antenna } = equipment;
  const isShared =
    equipment.isShared ||
    set
      .runningOn(antenna.id)
      .some((other) => other !== service && other.state !== 'stopping' && other.state !== 'failed');
  const steers =
    (equipment.tracks(job.target) || antenna.aboutToMove) && job.booking === null && !isShared;
  const muted = service.stop(source);
  if (job.booking !== null) setup.guard()?.stopped(job.booking, source);
  const stop = { type: 'stop', antenna: antenna.id };
  await Promise.all([muted, steers && send(setup.context.gate, stop, onBehalfOf(source))]);
}

/** A person's stop is a person's mute to every rule. It does not cancel what has been booked. */
export function stopService(set: ServiceSet, id: string, source: Source): Promise<void> {
  const service = set.directory.get(id);
  const { job, equipment, mutes: before } = service;
  const isWord = job !== null && isPerson(source);
  if (isWord && equipment.chains.length === 0) service.stoppedBy = source.name;
  const done = takeOff(set, service, source);
  if (!isWord) return done;
  for (const { carrier } of equipment.chains) if (!carrier.requested) carrier.mute(source.name);
  set.setup.guard()?.spare(service, before);
  return done;
}

export async function startLineUp(
  set: ServiceSet,
  id: string,
  request: LineUpRequest,
  source: Source,
): Promise<Json> {
  const service = set.directory.get(id);
  const lineUp = set.lineUpOf(id);
  const { equipment, targetId } = service;
  const onAir = [...equipment.chains, ...equipment.otherChains].filter(
    ({ carrier }) => carrier.requested,
  );
  // Other carriers may stay up, unless the dish has to leave them.
  const stays = equipment.tracks(targetId) && set.rivalsOf(service, targetId).length === 0;
  const busy = onAir.find((chain) => !stays || equipment.chains.includes(chain));
  const reason =
    (isPerson(source) ? null : 'only a person can line up a carrier') ??
    (service.job?.trial && service.state !== 'failed' ? `${id} is being lined up already` : null) ??
    (busy ? `${busy.id} is on the air; a line-up takes no traffic off` : null) ??
    (set.setup.guard()?.targetOf(service) ? `a booking of ${id} is under way` : null);
  if (reason !== null) throw new BoresightError('refused', reason);
  refuseIfUnfit(service, targetId, set);
  const job = lineUp.begin(request, source);
  for (const { id: chain, carrier } of equipment.chains)
    if (chain in (job.trial?.carriers ?? {})) carrier.handBack();
  await service.start(job);
  lineUp.show();
  return lineUp.session.view;
}

export async function continueLineUp(
  set: ServiceSet,
  id: string,
  stayOn: boolean,
  source: Source,
): Promise<Json> {
  const lineUp = set.lineUpOf(id);
  const isDone = await lineUp.next(source);
  lineUp.show();
  if (!isDone) return lineUp.session.view;
  const service = set.directory.get(id);
  const target = service.targetId;
  if (stayOn) await service.start({ booking: null, target, source: onBehalfOf(source) });
  else await takeOff(set, service, source);
  return lineUp.results.at(-1) ?? null;
}
