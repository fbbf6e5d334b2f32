import { criteria, criterionNamed } from '../../criteria/index.js';
import { InputError, unknownName } from '../../errors.js';
import type { Protocol } from '../../model/protocol.js';
import type { AnyProperty } from '../result.js';
import { truthfulAnswers } from './answers.js';
import { ofCriterion } from './criteria.js';
import { nonTrivial } from './non-trivial.js';
import { nonTrivialUpdates } from './non-trivial-updates.js';
import { obstructionFree, obstructionFreeQuiescent, obstructionFreeSettled } from './obstruction-free.js';
import { agreement, genuine, termination, waitFreeQueries } from './runs.js';
import { waitingProperties } from './waiting.js';

export { operatorOf } from './criteria.js';

export const runProperties: readonly AnyProperty[] = [
  agreement,
  termination,
  genuine,
  waitFreeQueries,
  obstructionFree,
  obstructionFreeSettled,
  obstructionFreeQuiescent,
  nonTrivial(),
  truthfulAnswers,
  ...waitingProperties,
  nonTrivialUpdates,
];

/** Everything that can be asked of `protocol`. Its own use of a name wins. */
export function propertiesOf(protocol: Protocol): AnyProperty[] {
  const ofRuns = runProperties.map((property) => (property.id === 'non-trivial' ? nonTrivial(protocol) : property));
  const all = [...(protocol.properties ?? []), ...criteria.map(ofCriterion), ...ofRuns];
  return all.filter((property) => all.find(({ id }) => id === property.id) === property);
}

function propertyNamed(protocol: Protocol, known: readonly AnyProperty[], name: string): AnyProperty {
  const property = known.find(({ id }) => id === name);
  if (property) return property;
  const criterion = criterionNamed(name);
  const ids = known.map(({ id }) => id);
  if (!criterion) throw new InputError(unknownName('property', name, ids));
  const isTaken = protocol.properties?.some(({ id }) => id === criterion.id);
  return { ...ofCriterion(criterion), id: isTaken ? name : criterion.id };
}

/** A criterion may be named by an alias, and is reported under its id. */
export function findProperties(protocol: Protocol, names: readonly string[]): AnyProperty[] {
  const known = propertiesOf(protocol);
  const found = names.map((name) => propertyNamed(protocol, known, name));
  return [...new Map(found.map((property) => [property.id, property])).values()];
}
