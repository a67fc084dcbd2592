// The types of the reports and of the hand-over page, from the feature that makes them.
export type {
  AlarmReport,
  AvailabilityReport,
  Pass,
  PassReport,
  PositionLog,
} from '../operations/reports/answers.js';
export type { Availability, Outage } from '../operations/reports/availability.js';
export type { HandOver, Item as HandOverItem } from '../operations/shift-log/hand-over.js';
export type { Note } from '../operations/shift-log/notes.js';
