import { z } from 'zod';
import { rangeFields } from '../core/time-range.js';
import type { Context } from './context.js';
import * as reports from './reports/answers.js'; // deferred
import * as pages from './reports/pages.js'; // deferred
import * as tables from './reports/tables.js'; // deferred

const name = z.string().max(64).optional();
const fields = { ...rangeFields, format: z.enum(['json', 'csv', 'html']).default('json') };

/** The code of the reports is loaded when one is first asked for. */
export function addReportQueries(context: Context): void {
  context.addQuery({
    name: 'availability',
    summary: 'The availability and outages of one chain or service; by default of 30 days',
    fields: { chain: name, service: name, ...fields },
    run: (asked) => reports.availability(context, asked),
    table: (answer) => tables.availabilityRows([answer]),
    page: (answer) => pages.availabilityPage({ ...answer, subjects: [answer] }),
  });
  context.addQuery({
    name: 'availability-report',
    summary: 'The availability and outages of every chain and service; by default of 30 days',
    fields,
    run: (asked) => reports.availabilityReport(context, asked),
    table: ({ subjects }) => tables.availabilityRows(subjects),
    page: (answer) => pages.availabilityPage(answer),
  });
  context.addQuery({
    name: 'pass-report',
    summary: "Each tracked pass's lock time, level and error; by default of 30 days",
    fields: { antenna: name, target: name, ...fields },
    run: (asked) => reports.passReport(context, asked),
    table: (answer) => tables.passRows(answer),
    page: (answer) => pages.passPage(answer),
  });
  context.addQuery({
    name: 'position-log',
    summary: 'Where the platform was while each chain radiated; by default of 30 days',
    fields: { chain: name, ...rangeFields, format: z.enum(['json', 'csv']).default('json') },
    run: (asked) => reports.positionLog(context, asked),
    table: (answer) => tables.positionRows(answer),
  });
  context.addQuery({
    name: 'alarm-report',
    summary: 'How often each alarm was raised, the most frequent first; by default of 30 days',
    fields,
    run: (asked) => reports.alarmReport(context, asked),
    table: (answer) => tables.alarmRows(answer),
    page: (answer) => pages.alarmPage(answer),
  });
}
