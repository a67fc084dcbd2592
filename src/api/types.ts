/** What travels over HTTP, the WebSocket and MQTT. The console imports nothing else. */
import type { ErrorCode } from '../core/errors.js';
import type { Json, PointSpec } from '../core/values.js';
import type { HistorySample, RecordedEntry } from '../history/types.js';
import type { JournalEntry } from '../station/journal.js';
import type { PointTree, Quality } from '../station/points.js';
import type { AlarmView, CommandResult, Role, Severity, Snapshot } from '../station/types.js';

export type * from './records.js';
export type * from './setup-types.js';
export type * from './state.js';
export type { AlarmView, CommandResult, ErrorCode, HistorySample, JournalEntry, Json };
export type { PointSpec, PointTree, Quality, RecordedEntry, Role, Severity, Snapshot };

/** The body of `POST /api/v1/commands`; the OpenAPI description has each type's keys. */
export interface Command {
  readonly type: string;
  readonly id?: string | number;
  readonly expires?: string;
  readonly [key: string]: Json | undefined;
}

/** The body of every refusal, on any route. */
export type Refusal = Extract<CommandResult, { ok: false }>;

export interface PointView extends PointSpec {
  /** Its path in the snapshot. */
  readonly name: string;
  readonly value: Json;
  readonly quality: Quality;
  readonly time: string;
  /** Why `set` is refused though the device would take it: a part of the station drives it. */
  readonly reserved?: string;
}

/** `GET /api/v1/points?prefix=` */
export interface PointsResponse {
  readonly points: readonly PointView[];
}

/** `GET /api/v1/history?point=&from=&to=&maxSamples=&format=`, oldest first. */
export interface HistoryResponse {
  readonly point: string;
  readonly unit: string | null;
  readonly samples: readonly HistorySample[];
}

/** `GET /api/v1/journal?from=&to=&search=&kind=&subject=&before=&limit=&format=`, newest first. */
export interface JournalResponse {
  readonly entries: readonly RecordedEntry[];
}

/** `POST /api/v1/login`, which sets the session cookie. */
export interface LoginRequest {
  readonly name: string;
  readonly password: string;
}

/** A request with this cookie ends its session, as `POST /api/v1/logout` does. */
export type LogOutCookieName = `boresight-${string}.logged-out`;

/** `GET /api/v1/session`, which needs no credentials, and the answer to a login or a logout. */
export interface SessionResponse {
  /** `null` for a caller who must log in first. Control is held under this name. */
  readonly user: { readonly name: string; readonly role: Role } | null;
  /** `open`: the station has no users or tokens, so there is nothing to log in to. */
  readonly via: 'open' | 'anonymous' | 'session' | 'token' | 'password' | null;
}

/**
 * What `/api/v1/stream` sends. A command sent to it, as on HTTP, is answered by a `result` with the
 * command's `id`. It closes with code 1008 when the caller's credentials end.
 */
export type StreamMessage =
  /** First, and again after a slow client has missed messages. It replaces all that came before. */
  | { readonly type: 'state'; readonly state: Snapshot }
  /** New values by their paths in the snapshot, and the quality of those that are `null`. */
  | {
      readonly type: 'changes';
      readonly time: string;
      readonly changes: Readonly<Record<string, Json>>;
      readonly quality: Readonly<Record<string, Quality>>;
    }
  /** The snapshot's whole list, whenever it changes. */
  | { readonly type: 'alarms'; readonly alarms: readonly AlarmView[] }
  | { readonly type: 'journal'; readonly entry: JournalEntry }
  /** Once a second. */
  | { readonly type: 'heartbeat'; readonly time: string }
  | ({ readonly type: 'result' } & CommandResult);
