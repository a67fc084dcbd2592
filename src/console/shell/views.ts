import type { FunctionComponent } from 'preact';
import { AlarmsView } from '../views/alarms/view.js';
import { AntennaView } from '../views/antenna/view.js';
import { BookingsView } from '../views/bookings/view.js';
import { CommissioningView } from '../views/commissioning/view.js';
import { DevicesView } from '../views/devices/view.js';
import { HandOverView } from '../views/hand-over/view.js';
import { HistoryView } from '../views/history/view.js';
import { LogView } from '../views/log/view.js';
import { OverviewView } from '../views/overview/view.js';
import { PassesView } from '../views/passes/view.js';
import { ReportsView } from '../views/reports/view.js';
import { RfView } from '../views/rf/view.js';
import { RulesView } from '../views/rules/view.js';
import { ServicesView } from '../views/services/view.js';
import { TargetsView } from '../views/targets/view.js';

/** The views, by the first part of the address `#/view/item`. */
export const VIEWS = new Map<string, FunctionComponent<{ item: string }>>([
  ['overview', OverviewView],
  ['antenna', AntennaView],
  ['rf', RfView],
  ['devices', DevicesView],
  ['services', ServicesView],
  ['bookings', BookingsView],
  ['passes', PassesView],
  ['targets', TargetsView],
  ['commissioning', CommissioningView],
  ['rules', RulesView],
  ['alarms', AlarmsView],
  ['history', HistoryView],
  ['log', LogView],
  ['hand-over', HandOverView],
  ['reports', ReportsView],
]);
