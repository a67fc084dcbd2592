export {
  beamwidthDeg,
  gainDbi,
  pointingLossDb,
  polarisationLossDb,
  surfaceLossDb,
} from './antenna.js';
export { type BudgetSpec, budgetSchema } from './budget-spec.js';
export { type Budget, linkBudget } from './budget.js';
export {
  cascadeTemperatureK,
  gOverTDbK,
  lossyStage,
  noiseDensityDbwHz,
  noiseFigureDb,
  noiseTemperatureK,
  type Stage,
  systemTemperatureK,
} from './noise.js';
export { combinedCn0DbHz, ebN0Db, freeSpaceLossDb } from './path.js';
