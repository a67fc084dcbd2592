type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** The part of pino that the product uses. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

const ignore = (): void => undefined;

export const silentLog: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
