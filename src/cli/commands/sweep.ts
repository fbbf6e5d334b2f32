import { type Command, Option } from 'commander';
import { answerSweep, planSweep, saveFailing, withCounterexamples } from '../../sweep/command.js';
import { DEFAULT_BOUNDS, NETWORKS, SWEEP_RULES, type SweepOptions } from '../../sweep/options.js';
import { formatQuestion, formatSweep, sweepJson } from '../../sweep/report.js';
import { exitOfVerdict } from '../exit-codes.js';
import {
  addCriteria,
  addExamples,
  addJson,
  addProtocol,
  addReduce,
  type JsonOption,
  numberBy,
  textBy,
} from '../options.js';
import { onTerminal, print, printJson } from '../output.js';
import { budgets, parameter } from '../settings.js';
import { stoppable } from '../signals.js';

export function define(command: Command): void {
  const number = (name: keyof SweepOptions): ((text: string) => number) => numberBy(SWEEP_RULES[name]);
  addCriteria(addProtocol(command))
    .requiredOption('--transactions <n>', 'at most this many transactions', number('transactions'))
    .requiredOption('--keys <n>', 'at most this many keys', number('keys'))
    .option(
      '--processes <n>',
      `at most this many sites (default: ${DEFAULT_BOUNDS.processes}, or 1 if the workload says so)`,
      number('processes'),
    )
    .option(
      '--operations <n>',
      'at most this many in a transaction, where r(x) w(x) counts as one',
      number('operations'),
      DEFAULT_BOUNDS.operations,
    )
    .option(
      '--replicas <n>',
      `at most this many of a key (default: ${DEFAULT_BOUNDS.replicas}, or 1 if the workload says so)`,
      number('replicas'),
    )
    .option('--partitions', 'also group keys that have the same replicas into partitions, in every way')
    .option('--local', 'let a transaction use only keys that its own site stores')
    .addOption(new Option('--network <order>', 'the channels of every scenario').choices(NETWORKS))
    .option('--timeouts', "let the protocol's timeouts fire (default: as the variant says)")
    .option('--no-timeouts', 'let none fire')
    .option('--crashes <n>', 'let this many sites stop', number('crashes'))
    .option(
      '--faults <kind=n,...>',
      "budgets for lose, duplicate, restart and clients, or none (default: the variant's)",
      budgets,
    )
    .option('--params <name=value>', 'a parameter of every scenario; may be repeated', parameter)
    .option('--sessions', 'try every grouping into sessions (default: if a criterion looks at them)')
    .option('--no-sessions', 'try none')
    .option('--shard <i/n>', 'check only the ith of n equal shares', textBy(SWEEP_RULES.shard))
    .option('--sample <n>', 'check only this many scenarios, drawn evenly; it never says "holds"', number('sample'))
    .option('--seed <n>', 'picks the sample (default: 1)', number('seed'))
    .option('--workers <n>', 'threads (default: one for each core)', number('workers'))
    .option('--max-states <n>', 'give up on a scenario after this many states', number('maxStates'))
    .option('--timeout <seconds>', 'stop the sweep, inconclusive, after this long', number('timeout'))
    .option('--restart', 'start again, though an earlier run of this sweep was interrupted')
    .option('--out <file>', 'save the first failing scenario');
  addJson(addReduce(command)).action(run);
  addExamples(
    command,
    'sweep jessy --variant published --transactions 2 --keys 2 --out failing.json',
    'sweep gmu --transactions 3 --keys 2 --timeout 600     # the same command goes on from there',
    'sweep jessy --transactions 1 --keys 2 --faults lose=1 --criteria termination',
    'sweep jessy --transactions 2 --keys 2 --shard 1/4',
    'sweep gmu --transactions 3 --keys 2 --sample 500',
  );
}

async function run(name: string, options: SweepOptions & JsonOption): Promise<void> {
  const question = await planSweep(name, options);
  if (!options.json) print(formatQuestion(question));
  const result = await onTerminal(options, (shown) =>
    stoppable((signal) => answerSweep(question, { ...shown, signal })),
  );
  const swept = withCounterexamples(question, result, options);
  process.exitCode = exitOfVerdict(swept.verdict);
  if (options.json) printJson(sweepJson(question, swept));
  else print(formatSweep(question.plan, swept));
  saveFailing(swept, options);
}
