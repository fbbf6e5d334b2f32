// The smallest black box (see docs/black-box.md): one server runs each transaction whole.
// Try it with: isolab conform percolator --black-box --scenario race -- node examples/one-server.mjs
import { createInterface } from 'node:readline';

let scenario;
/** The last writer of each key. Only the process "db" touches it, since processes must share nothing. */
let store;

function setup(request) {
  scenario = request.scenario;
  store = new Map();
  return {
    processes: { db: { site: 'db', reliable: true } },
    // Each transaction has a process of its own name, which is its client here.
    events: Object.fromEntries(scenario.txns.map((txn) => [txn, [{ type: 'begin' }]])),
  };
}

function runTransaction(txn) {
  const reads = [];
  for (const { kind, key } of scenario.transactions[txn].ops) {
    if (kind === 'w') store.set(key, txn);
    else reads.push({ type: 'read', txn, key, version: store.get(key) ?? '0' });
  }
  return { sent: [{ to: txn, body: [...reads, { type: 'commit', txn }], label: 'done' }] };
}

function replyTo(request) {
  if (request.type === 'setup') return setup(request);
  if (request.type === 'step') return { sent: [{ to: 'db', body: 'run' }] };
  if (request.type === 'restart') return {};
  return request.process === 'db' ? runTransaction(request.from) : { results: request.body };
}

for await (const line of createInterface({ input: process.stdin }))
  console.log(JSON.stringify(replyTo(JSON.parse(line))));
