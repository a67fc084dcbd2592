export {};

declare module '../driver.js' {
  interface Driver {
    readonly whenSilent?: string;
    refresh?(): void;
  }
  interface DriverDefinition<Shape> {
    readonly sendsSecrets?: boolean;
  }
}

declare module '../../src/equipment/device.js' {
  interface Device {
    refresh?(): void;
  }
}
