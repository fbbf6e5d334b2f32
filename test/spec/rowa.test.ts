import { describe, test } from 'vitest';
import rowa from '../../spec/rowa/index.js';
import { scenario } from '../../src/model/index.js';
import { expectMirror, modelOf, protocolSuite } from '../support/protocol-suite.js';
import { needTlc } from '../support/tools.js';

protocolSuite(rowa, { small: 'stale-read' });

// The suite tries FIFO channels on the default variant, which sends nothing over them.
describe('rowa: the mirror is equal under TLC with FIFO channels and a crash', () => {
  const options = { network: 'fifo', crashes: 1 } as const;
  const forkedSession = scenario('', 'x:p1,p2', '1@p1 w(x); a@p2>1,b r(x); b@p2>1 r(x)', options);
  const twoUpdates = scenario('', 'x:p1,p2', '1@p1 w(x); 2@p2>1 w(x)', options);

  test('strong-session', (context) => expectMirror(modelOf(rowa, forkedSession, 'strong-session'), needTlc(context)));
  test.runIf(process.env.ISOLAB_THOROUGH).for(['weak-voting', 'garbage-collection'])('%s', (variant, context) =>
    expectMirror(modelOf(rowa, twoUpdates, variant), needTlc(context)),
  );
  test('k-bound', (context) => expectMirror(modelOf(rowa, twoUpdates, 'k-bound'), needTlc(context)));
});
