// The tables that compare protocols.
import { GIVES_UP } from '../impossibility/index.js';
import { commonScenarios } from '../load/common-scenarios.js';
import { formatScenario } from '../model/shorthand.js';
import { type CounterexampleReport, counterexampleJson } from '../report/counterexample.js';
import type { Table } from '../report/table.js';
import { count } from '../report/text.js';
import { COST_PLACEMENT, COSTED, type Costs, SITE_COUNTS } from './costs.js';
import { type Cell, COMPARED_PROPERTIES, type Guarantees } from './guarantees.js';
import { PAPER } from './paper.js';
import type { Delays } from './solo-cost.js';

const SCENARIO_NAMES = Object.keys(commonScenarios);
const UNREPLICATED = 'A protocol that does not replicate keeps each key at the first of its sites.';

export function formatCell({ verdict, scenario = '' }: Cell): string {
  if (verdict === 'holds') return 'holds';
  return `${verdict === 'violated' ? 'fails' : 'unknown'} in #${SCENARIO_NAMES.indexOf(scenario) + 1}`;
}

function limitNotes(all: readonly Guarantees[], proviso: string): string[] {
  const stopped = all.filter(({ cells }) => Object.values(cells).some(({ verdict }) => verdict === 'inconclusive'));
  if (stopped.length === 0) return [];
  const budgets = [...new Set(stopped.flatMap(({ budget }) => budget ?? []))].map((budget) => {
    const labels = stopped.filter((column) => column.budget === budget).map(({ label }) => label);
    return `${labels.join(', ')} at ${count(budget, 'state')}`;
  });
  return [
    '"unknown": it holds in the scenarios before that one, where a search met a limit. No later search found a failure.',
    ...(budgets.length > 0 ? [`${proviso}: ${budgets.join('; ')}.`] : []),
  ];
}

/** A row for each property and a column for each protocol. The first rows are those of `COMPARED_PROPERTIES`. */
export function guaranteesTable(
  all: readonly Guarantees[],
  proviso = 'Unless --max-states says otherwise, each search stops',
): Table {
  const row = (title: string, cell: (guarantees: Guarantees) => string | undefined): string[] => [
    title,
    ...all.map((guarantees) => cell(guarantees) ?? '-'),
  ];
  return {
    header: row('', ({ label }) => label),
    rows: [
      ...COMPARED_PROPERTIES.map((id) => row(id, ({ cells }) => formatCell(cells[id]))),
      row('own criterion', ({ permissiveness }) => permissiveness?.criterion),
      row(
        'permissiveness',
        ({ permissiveness: own }) => own && `${own.produced}${own.complete ? '' : '+'}/${own.allowed}`,
      ),
      row('paper: criterion', ({ label }) => PAPER.get(label)?.criterion),
      row('paper: genuine', ({ label }) => PAPER.get(label) && (PAPER.get(label)?.genuine ? 'yes' : 'no')),
    ],
    notes: [
      '"holds" is for the scenarios below and no others. "fails in #4" names the first of them that fails.',
      ...limitNotes(all, proviso),
      'Permissiveness: of the outcomes in which every transaction commits and that its own criterion allows, how many the protocol can produce.',
      'A protocol that keeps every key at every site is genuine only because no site is a bystander.',
      UNREPLICATED,
      'The "paper" rows are Table 2 of Saeida Ardekani et al., Non-Monotonic Snapshot Isolation, version 3. That report describes Jessy, and has a later revision that we have not seen.',
    ],
  };
}

export function scenariosTable(): Table {
  return {
    header: ['', 'Scenario', 'Keys | transactions'],
    rows: Object.entries(commonScenarios).map(([name, file], index) => [`#${index + 1}`, name, formatScenario(file)]),
  };
}

export function constructionsTable(all: readonly Guarantees[]): Table {
  const names = Object.keys(all[0]?.constructions ?? {});
  const ending = ({ completes, givesUp }: Guarantees['constructions'][string]): string => {
    if (completes) return 'breaks SI';
    return givesUp ? `gives up ${GIVES_UP[givesUp]}` : 'does not complete';
  };
  return {
    header: ['Construction', ...names],
    rows: all.map(({ label, constructions }) => [label, ...names.map((name) => ending(constructions[name]))]),
    notes: ['"breaks SI": the construction completes, so the protocol has a run that is not snapshot isolation.'],
  };
}

type CellReport = Omit<Cell, 'counterexample'> & { readonly counterexample?: CounterexampleReport };

export interface GuaranteesReport {
  readonly scenarios: typeof commonScenarios;
  readonly protocols: readonly (Omit<Guarantees, 'cells'> & {
    readonly properties: Readonly<Record<string, CellReport>>;
    /** What the NMSI paper's comparison says of it. */
    readonly paper?: { readonly criterion: string; readonly genuine: boolean };
  })[];
}

export function guaranteesJson(all: readonly Guarantees[]): GuaranteesReport {
  const protocols = all.map(({ cells, ...rest }) => {
    const properties = Object.entries(cells).map(([id, cell]) => [
      id,
      { ...cell, counterexample: cell.counterexample && counterexampleJson(cell.counterexample) },
    ]);
    const row = PAPER.get(rest.label);
    return {
      ...rest,
      properties: Object.fromEntries(properties),
      paper: row && { criterion: row.criterion, genuine: row.genuine },
    };
  });
  return { scenarios: commonScenarios, protocols };
}

export function costsTable(all: readonly Costs[], delays: Delays): Table {
  const differences = [...new Set(all.flatMap(({ rows }) => rows.flatMap(({ paper }) => paper?.difference ?? [])))];
  const rows = all.flatMap(({ label, rows }) =>
    rows.map(({ transaction, delay, messages, deliveries, paper }) => {
      const mark = paper?.difference ? ` (${differences.indexOf(paper.difference) + 1})` : '';
      const papers = paper ? [`${paper.delay}${mark}`, paper.formula, paper.messages] : ['-', '-', '-'];
      return [label, transaction, ...[delay, messages, deliveries].map(String), ...papers];
    }),
  );
  const transactions = Object.entries(COSTED).map(([kind, { ops }]) => `${kind} ${ops}`);
  return {
    header: ['Protocol', 'Transaction', 'Delay', 'Messages', 'Deliveries', 'Paper: delay', 'formula', 'messages'],
    rows,
    notes: [
      `Each runs alone at p1, on ${COST_PLACEMENT}: ${transactions.join('; ')}.`,
      UNREPLICATED,
      `Delay is the time to the client's answer: a message between sites takes 1, an ordered multicast ${delays.multicast}, and one to all sites ${delays.broadcast}.`,
      'Messages are those between different sites, and deliveries the destinations of ordered multicasts.',
      'The paper is Table 2 of Saeida Ardekani et al.: r remote reads, w remote writes, n sites involved, N sites in all.',
      ...differences.map((difference, index) => `(${index + 1}) ${difference}`),
    ],
  };
}

export function growthTable(all: readonly Costs[]): Table {
  return {
    header: ['Sites', ...SITE_COUNTS.map(String)],
    rows: all.map(({ label, growth }) => [label, ...growth.map(({ messages }) => String(messages))]),
    notes: [
      'Messages and deliveries of the global update, with one replica of each of its keys, as other sites are added.',
    ],
  };
}

/** The command that shows the counterexample of one failing cell, as a pattern for the others. */
export function howToSee(all: readonly Guarantees[]): string[] {
  const commands = all.flatMap(({ protocol, variant, cells }) =>
    Object.entries(cells).flatMap(([id, { scenario, counterexample }]) =>
      counterexample
        ? `isolab check ${protocol} --variant ${variant} --criteria ${id} --scenario common/${scenario}`
        : [],
    ),
  );
  return commands.slice(0, 1).map((line) => `To see why a cell fails, check its scenario: ${line}`);
}
