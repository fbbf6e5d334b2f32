// The command `sweep`.
import { InputError } from '../errors.js';
import { checkExhaustively } from '../explore/exhaustive.js';
import { checkOutputFiles, writeWhole } from '../files/write.js';
import { loadVariant } from '../load/model.js';
import type { ProtocolSource } from '../load/protocol.js';
import { resolveProperties } from '../load/resolve.js';
import { compileFaults, type Workload } from '../model/compile-scenario.js';
import { hasFaults } from '../model/faults.js';
import { type Variant, variantOf, widestWorkload, workloadToJudge } from '../model/protocol.js';
import { limitsOf } from '../options/limits.js';
import { checkOptions } from '../options/rules.js';
import { asJson } from '../report/json.js';
import { DEFAULT_BOUNDS, SWEEP_RULES, type SweepOptions, shardOf } from './options.js';
import { type Environment, Plan } from './plan.js';
import type { Question, Swept } from './question.js';
import { type SweepReport, sweepJson } from './report.js';
import { runSweep, type SweepRun } from './run.js';

function environmentOf(variant: Variant, options: SweepOptions): Environment {
  const { network, timeouts = variant.timeouts, crashes, faults = variant.faults, params } = options;
  return {
    ...(network && { network }),
    ...(timeouts && { timeouts }),
    ...(crashes && { crashes }),
    ...(hasFaults(compileFaults('faults', faults)) && { faults }),
    ...(params && { params }),
  };
}

/** Bounds on sites, shared channels, crashes, sticky sessions, partitions and local access make it matter who is where. */
function isSpread(workload: Workload, { processes, network, crashes, partitions, local }: SweepOptions): boolean {
  const placesMatter = network === 'fifo' || crashes || workload.stickySessions || partitions || local;
  const isPlain = processes === undefined && !placesMatter;
  return Boolean(workload.spread && workload.singleReplica) && isPlain;
}

export async function planSweep(source: ProtocolSource, options: SweepOptions): Promise<Question> {
  checkOutputFiles(options.out);
  const { transactions, keys, sessions, partitions, local } = options;
  const { operations = DEFAULT_BOUNDS.operations } = options;
  const { protocol, variant } = await loadVariant(source, options);
  const properties = resolveProperties({ protocol, variant }, options.criteria);
  const declared = { ...workloadToJudge(protocol, variant, properties), ...(sessions !== undefined && { sessions }) };
  const workload = { ...declared, ...(declared.spread && { spread: isSpread(declared, options) }) };
  const usual = workload.singleSite ? 1 : DEFAULT_BOUNDS.processes;
  const { processes = workload.spread ? Math.max(transactions, keys) : usual } = options;
  const { replicas: asked = workload.singleReplica ? 1 : DEFAULT_BOUNDS.replicas } = options;
  const replicas = widestWorkload(protocol, [variant]).singleReplica ? 1 : asked;
  const placing = { ...(partitions && { partitions }), ...(local && { local }) };
  const bounds = { transactions, keys, processes, operations, replicas, ...placing };
  const shard = shardOf(options.shard);
  const { sample: size, seed = 1 } = options;
  if (!size && options.seed !== undefined) throw new InputError('a seed picks a sample: give the size of one too');
  const sample = size ? { size, seed } : undefined;
  const plan = new Plan(bounds, workload, environmentOf(variantOf(protocol, variant), options), shard, sample);
  return { source, protocol, variant, properties, plan, shard };
}

export function answerSweep({ source, variant, properties, plan }: Question, options: SweepOptions): Promise<SweepRun> {
  const { maxStates, reduce = true } = options;
  const ids = properties.map(({ id }) => id);
  return runSweep(plan, { protocol: source, variant, properties: ids, maxStates, reduce }, options);
}

export function withCounterexamples(
  { protocol, variant, properties }: Question,
  run: SweepRun,
  { maxStates, reduce }: SweepOptions,
): Swept {
  const model = run.failing && { protocol, variant, scenario: run.failing };
  return { ...run, check: model && checkExhaustively(model, properties, limitsOf({ maxStates, reduce })) };
}

export function saveFailing({ failing }: Swept, { out }: SweepOptions): void {
  if (failing && out) writeWhole(out, `${JSON.stringify(failing, null, 2)}\n`);
}

/** Checks every scenario up to a bound. A protocol given as an object is swept in this thread, with no checkpoint. */
export async function sweep(protocol: ProtocolSource, options: SweepOptions): Promise<SweepReport> {
  checkOptions('sweep', options, SWEEP_RULES, ['transactions', 'keys']);
  const question = await planSweep(protocol, options);
  const swept = withCounterexamples(question, await answerSweep(question, options), options);
  saveFailing(swept, options);
  return asJson(sweepJson(question, swept));
}
