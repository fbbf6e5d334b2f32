// Section 4.3.4 of Saeida Ardekani's thesis: a SIPRe transaction declares its keys as it starts, so a multicast can
// replace the broadcast of its start. The thesis does not say how to certify without a broadcast, so that one stays.
import { type Client, handlers, multicast, override, type Protocol, participants, scenario } from 'isolab';
import { claimsOf } from 'isolab/common';

const askToStart = handlers<Client, { type: string }>().action(({ env }) => ({
  effects: multicast(participants(env.scenario, env.self), { type: 'Start', txn: env.self }),
}));

export function withDeclaredKeys(sipre: Protocol): Protocol {
  const declared = claimsOf('declared-keys', sipre.promises);
  return {
    ...sipre,
    variants: {
      ...sipre.variants,
      'declared-keys': {
        kind: 'design',
        summary: 'a transaction declares its keys, and its start goes only to their replicas and to its own site',
        overrides: [override(sipre.roles.coordinator, { actions: { askToStart } })],
        tla: { StartSites: 'DeclaredSites' },
      },
    },
    scenarios: {
      ...sipre.scenarios,
      'lone-query': scenario('A query reads at two of three sites', 'x:p1 y:p2 z:p3', 'a@p1 r(x) r(y)'),
    },
    claims: [
      ...sipre.claims,
      { variant: 'reconstructed', scenario: 'lone-query', violated: ['genuine'] },
      declared('lone-query', { holds: [...sipre.promises, 'genuine'], reachable: ['a: x0 y0 c'] }),
      declared('atomic-pair', { reachable: ['a: x0 y0 c', 'a: x1 y1 c'] }),
      // Updates still go to every site.
      declared('bystander', { violated: ['genuine'] }),
      // The start no longer passes the site at which the earlier update returned, so it can be ordered before it.
      declared('back-to-back', { violated: ['obstruction-free'], reachable: ['2: x0 a', '2: x1 c'] }),
    ],
  };
}
