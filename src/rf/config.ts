export const rfStationShape = {};
export const rfAntennaShape = {};
export const rfTargetShape = {};
