import { parentPort, workerData } from 'node:worker_threads';
import { type Block, CarrierMeter } from './carrier-meter.js';

const meter = new CarrierMeter(workerData as number);
parentPort?.on('message', (block: Block) => parentPort?.postMessage(meter.measure(block)));
