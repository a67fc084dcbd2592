/** What the API refuses to go past. docs/access.md states each one. */
export const LIMITS = {
  commandBytes: 64 * 1024,
  jsonDepth: 16,
  mqttPacketBytes: 256 * 1024,
  /** Counted separately for connections that have shown credentials and those that have not. */
  connections: 512,
  streamClients: 256,
  mqttClients: 128,
  mqttSubscriptions: 100,
  mqttRetainedTopics: 256,
  /** Past this, a client is sent nothing new until it has caught up. */
  unsentBytes: 256 * 1024,
  queriesAtOnce: 32,
  failedLoginsAMinute: 5,
  loginsWaiting: 32,
  sessionsAUser: 32,
} as const;
