// The entry point of a study's worker. It answers each planned run with its row, and solves on its own thread alone.
import { parentPort, workerData } from 'node:worker_threads';
import { caseRunner } from '../case/study-run.js';
import type { PlannedRun } from '../study/design.js';
import './platform.js';
import { snapshotFiles } from './snapshot.js';
import type { WorkerSetup } from './study-pool.js';

const { recipe, snapshot, memoryLimit } = workerData as WorkerSetup;
const solveRun = caseRunner(recipe, snapshotFiles(snapshot), { memoryLimit });

parentPort?.on('message', async (planned: PlannedRun) => parentPort?.postMessage(await solveRun(planned)));
