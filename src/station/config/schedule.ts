export const scheduleStationShape = {};
export const scheduleAntennaShape = {};
export const scheduleTargetShape = {};
