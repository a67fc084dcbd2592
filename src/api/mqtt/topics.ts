const ROOT_TOPIC = 'boresight';

/** The parts of the state that have a retained topic each, and the level that names them. */
export const PART_TOPICS = {
  antennas: 'antenna',
  devices: 'device',
  chains: 'chain',
  services: 'service',
} as const;

/**
 * Filters, relative to a station's topic, for the retained topics of those parts and of alarms.
 */
export const NAMED_TOPICS = [...Object.values(PART_TOPICS), 'alarm'].map((kind) => `${kind}/+`);

export const stationTopic = (station: string, topic: string): string =>
  `${ROOT_TOPIC}/${station}/${topic}`;

/** A name as one level of a topic: a wildcard in it would make the broker hang up. */
export const topicLevel = (name: string): string => name.replace(/[/+#\p{Cc}]/gu, '_');
